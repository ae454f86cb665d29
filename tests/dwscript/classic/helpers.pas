program hp;
{$mode objfpc}{$H+}{$modeswitch typehelpers}{$modeswitch advancedrecords}
uses SysUtils, StrUtils, Types, TypInfo;
type TColor = (Red, Green, Blue);
  TIH = type helper for Integer function Twice: Integer; end;
  TRec = record
  strict private FV: Integer; procedure SetV(AValue: Integer);
  public const Limit = 5; class function Zero: TRec; static; property V: Integer read FV write SetV;
  end;
function TIH.Twice: Integer; begin Result := Self * 2 end;
procedure TRec.SetV(AValue: Integer); begin if AValue < Limit then FV := AValue end;
class function TRec.Zero: TRec; begin Result := Default(TRec) end;
var s: string; parts: TStringArray; r: TRec; i: Integer; c: TColor; d: TStringDynArray;
begin
  s := '  Hello, World  '; s := s.Trim; WriteLn(s.ToUpper, s.Length, s.Substring(7), s.IndexOf('o'), s.Contains('lo'), s.Replace('l', 'L'), s.PadLeft(14, '*'), s.Chars[1]);
  parts := 'a,b,,c'.Split([',']); WriteLn(Length(parts), string.Join('+', parts)); d := SplitString('x y', ' '); WriteLn(d[1]);
  i := 21; WriteLn(i.Twice); r := TRec.Zero; r.V := 3; r.V := 9; WriteLn(r.V, TRec.Limit);
  for c in TColor do Write(GetEnumName(TypeInfo(TColor), Ord(c)), ' '); WriteStr(s, Green); WriteLn(s); ReadStr('blue', c); WriteLn(Ord(c));
  WriteLn(PadCenter('ab', 7), '|', PadRight('a', 3), '|', WordCount('a b c', [' ']), ExtractWord(2, 'a b c', StdWordDelims), AnsiStartsStr('a', 'ab'), IntToRoman(1990), PosEx('l', 'hello', 4), LeftStr('abc', 2), QuotedStr('it''s'), IntToBin(5, 8), BoolToStr(True, True), Soundex('Tymczak'));
  case s of 'Red': WriteLn(1); 'Green', 'Blue': WriteLn(2) end;
end.

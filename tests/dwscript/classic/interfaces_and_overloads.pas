program en;
{$mode objfpc}{$H+}{$interfaces com}
uses sysutils;
type
  IGreeter = interface ['{11111111-1111-1111-1111-111111111111}'] procedure Greet; end;
  TG = class(TInterfacedObject, IGreeter) procedure Greet; destructor Destroy; override; end;
  TCounter = class
    FCur, FMax: Integer;
    function MoveNext: Boolean; function GetEnumerator: TCounter;
    property Current: Integer read FCur;
  end;
procedure TG.Greet; begin writeln('hi') end;
destructor TG.Destroy; begin writeln('gone'); inherited Destroy end;
function TCounter.MoveNext: Boolean; begin Inc(FCur); Result := FCur <= FMax end;
function TCounter.GetEnumerator: TCounter; begin Result := Self end;
procedure Split(n: Integer; out q, r: Integer); begin q := n div 10; r := n mod 10 end;
procedure Show(i: Integer); overload; begin writeln('int') end;
procedure Show(i: Int64); overload; begin writeln('int64') end;
procedure Show(c: Char); overload; begin writeln('char') end;
procedure Show(s: string); overload; begin writeln('string') end;
procedure Show(d: Double); overload; begin writeln('double') end;
var g: IGreeter; c: TCounter; i, q, r: Integer; p: PInteger; y, m, d: Word;
begin
  g := TG.Create; g.Greet; g := nil; writeln('after');
  c := TCounter.Create; c.FMax := 3; for i in c do write(i); writeln;
  Split(47, q, r); p := @q; p^ := p^ + r; writeln(q, p = @q); Show(1); Show(q*r); Show('a'); Show('ab'); Show(1.5);
  DecodeDate(EncodeDate(2020, 12, 25) + 10, y, m, d); writeln(y, m, d, DayOfWeek(EncodeDate(2021, 12, 25)), FormatDateTime('yyyy-mm-dd ddd', EncodeDate(2021, 1, 2)));
  writeln(FormatFloat('#,##0.00', 1234567.891), FloatToStr(0.1 + 0.2), FloatToStrF(pi, ffFixed, 8, 3), Format('%8.3f|%e|%g|%n|%x|%5s|%-5s|', [pi, 1234.5, 0.5, 1e6, 255, 'a', 'b']));
end.

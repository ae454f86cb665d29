program c;
{$mode objfpc}{$H+}
uses SysUtils, Classes;
type
  EMine = class(Exception);
  TAnimal = class
  private FName: string;
  public
    class var Count: Integer;
    constructor Create(const AName: string); virtual;
    destructor Destroy; override;
    function Speak: string; virtual; abstract;
    function ToString: string; override;
    property Name: string read FName write FName;
  end;
  TDog = class(TAnimal) function Speak: string; override; end;
  TAnimalClass = class of TAnimal;
constructor TAnimal.Create(const AName: string); begin inherited Create; FName := AName; Inc(Count) end;
destructor TAnimal.Destroy; begin WriteLn('destroy ', FName); inherited; end;
function TAnimal.ToString: string; begin Result := Format('%s(%s) says %s', [ClassName, Name, Speak]) end;
function TDog.Speak: string; begin Result := 'woof' end;
var a: TAnimal; k: TAnimalClass; sl: TStringList; s: string; i: Integer;
begin
  k := TDog; a := k.Create('Rex'); WriteLn(a.ToString, a.FName, TAnimal.Count); FreeAndNil(a); WriteLn(Assigned(a));
  a := TDog.Create('leak');
  try raise EMine.CreateFmt('code %d', [5]) except on E: EMine do WriteLn(E.ClassName, ': ', E.Message) end;
  try i := StrToInt('abc') except on E: EConvertError do WriteLn(E.Message) end;
  try i := 0; WriteLn('before ', 5 div i) except on E: EDivByZero do WriteLn('dz ', E.Message) end;
  sl := TStringList.Create;
  try
    sl.Delimiter := ';'; sl.StrictDelimiter := True; sl.DelimitedText := 'pear;Apple pie;;fig';
    sl.Sort; for s in sl do WriteLn('[', s, ']'); WriteLn(sl.CommaText, sl.IndexOf('FIG'));
    sl.AddObject('x', TObject(PtrInt(42))); WriteLn(PtrInt(sl.Objects[sl.Count-1]));
    with sl do begin Clear; Values['a'] := '1'; Add('b=2'); Write(Text) end;
  finally sl.Free end;
end.

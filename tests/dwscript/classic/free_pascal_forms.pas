program Forms;
{$mode objfpc}{$H+}{$R+}
uses SysUtils;
type partial = (a, b); TCode = type Integer;
const Ragged: array of array of Integer = ((1, 2), (3), ());
var n: Integer; small: Byte;
procedure Name(x: TCode); begin Write('code ') end;
procedure Name(x: Integer); begin Write('integer ') end;
procedure Hides; var n: Integer; begin n := 300; Forms.n := n end;
procedure Show(const values: array of const);
var k: Integer;
begin
  for k := 0 to High(values) do with values[k] do
    if VType = vtInteger then Write(VInteger) else Write(AnsiString(VAnsiString))
end;
var p: partial; code: TCode; money: Currency;
begin
  for n := 1 to 20 do money := money + 0.1;
  WriteLn(money = 2);
  for n in [5, 2] do Write(n);
  for p in [b, a] do Write(p);
  WriteLn(Length(Ragged[1]), Length(Ragged[2]), [1] <= [2, 1], {$IF FPC_VERSION >= 3} 3, {$ENDIF} BitSizeOf(small));
  Name(code); Name(n); Show([1, 'two']); Hides;
  {$push}{$R-} small := n; {$pop}
  try small := n except on ERangeError do WriteLn(' ', small) end
end.

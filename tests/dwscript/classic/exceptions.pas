program ex;
{$mode objfpc}{$H+}{$R+}{$Q+}
uses SysUtils, Math;
type TDigit = 0..9; EBad = class(Exception) public Code: Integer; constructor Create(c: Integer); end;
constructor EBad.Create(c: Integer); begin inherited Create('bad ' + IntToStr(c)); Code := c end;
procedure Foo(n: Integer); begin try if n > 0 then raise EBad.Create(n) finally WriteLn('fin') end end;
var d: TDigit; i: Integer; k: Int64; a: array[1..3] of Integer; x, z: Double;
begin
  i := 10; try d := i except on E: ERangeError do WriteLn(E.Message) end;
  try a[i] := 1 except on E: Exception do WriteLn(E.ClassName) end;
  k := High(Int64); try k := k + 1 except on EIntOverflow do WriteLn('ovf') end;
  try try Foo(3) except on E: EBad do begin WriteLn(E.Code); raise end end except WriteLn(ExceptObject.ClassName, Exception(ExceptObject).Message) end;
  z := 0; try x := 1 / z; WriteLn(x) except on E: EMathError do WriteLn('math') else WriteLn('other') end;
  WriteLn(IsNan(NaN), IsInfinite(Infinity), Infinity, Floor(-1.5), Ceil(1.2), Sign(-3), Hypot(3, 4):0:1, Log10(1000):0:3, LogN(2, 8):0:1, IntPower(2, 3):0:0, 2**10, Max(1.5, 2):0:1, Mean([1.0, 2.0]):0:2);
end.

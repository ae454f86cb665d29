program Digits;
uses Math;
type TFunction = function(x: Float): Float;
var i: Integer; n: Int64; f: TFunction;
begin
  n := 1;
  for i := 1 to 18 do begin n := n * 10; Write(Trunc(Ln(n) / Ln(10)), ':', Floor(Log10(n)), ' ') end;
  WriteLn;
  WriteLn(Trunc(Power(7, 22)), ' ', Round(IntPower(3, 39)), ' ', Trunc(Ln(999) / Ln(10)), ' ', Ceil(LogN(5, 125)));
  i := 3; f := @Tan; WriteLn(-i ** 2, ' ', f(Pi() / 4):0:3, ' ', Sqr(Cardinal(i * 1000000000)))
end.

program m;
{$mode objfpc}
uses SysUtils;
var c: Currency; k: Comp; e: Extended; i: Integer; w: ShortInt; b: Byte;
begin
  c := 19.99; c := c * 3 + 0.015; WriteLn(c:0:2, ' ', CurrToStr(c), ' ', Format('%m|%.3f', [c, c]));
  e := 1; for i := 1 to 20 do e := e * i; WriteLn(e:0:0, e);
  for i := 21 to 25 do e := e * i; WriteLn(e:0:0);
  w := 127; inc(w); b := 0; dec(b); WriteLn(w, ' ', b, ' ', ShortInt(b), ' ', Byte(w), ' ', Word(-1), ' ', not b, ' ', -7 mod 3, ' ', -7 div 2, ' ', Swap(Word($1234)), ' ', Odd(b), ' ', %1010, &17);
  WriteLn(Sqrt(2), Exp(1), Pi); WriteLn(Sqrt(2):0:18); e := 1/3; WriteLn(e); e := 2; WriteLn(e/3:25:20)
end.

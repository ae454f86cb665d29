program Imaginary;
uses ucomplex;
var a, b: Complex;
begin
  a := CInit(1, 2); b := 2;
  WriteLn(CStr(-a), CStr(b, 5, 1), CStr(a * a + i, 5, 1), CStr(1 / a - b, 6, 2), CStr(CSqrt(a) ** 2, 5, 1));
  WriteLn(a = b, CMod(a):6:3, Cong(a).im:5:1)
end.

program r;
var x: real; s: single; d: double; i: integer;
begin
  x := 0; for i := 1 to 100 do x := x + 1/sqr(i); writeln(x); writeln(x:10:5, x:12, x:0:0);
  s := 0.1; d := s; writeln(s, d); d := 1.0/3; writeln(d); d := 1.0/3.0; writeln(d:0:12); i := 3; d := 1.0/i; writeln(d:0:12);
  writeln(2/3:6:3, 1e10:0:1, -0.5:0:0, round(2.5), round(3.5), trunc(-2.7), int(2.7):4:1, frac(2.75):5:2);
  writeln(sqrt(16), 100.0, 1.5e300, pi:0:10, exp(1):0:12, ln(10):8:4, arctan(1)*4:0:6);
  writeln(abs(-d):0:3, sqr(1.5):0:2, i/2, i*0.5:0:1)
end.

Program ArithmeticGeometricMean;
uses math;
function agm(a, g: double): double;
var t: double;
begin
  repeat t := (a + g) / 2; g := sqrt(a * g); a := t until abs(a - g) < 1e-15;
  agm := a
end;
var e, f: extended; n: integer; d: real;
begin
  writeln(agm(1, 1 / sqrt(2)));
  e := 1; f := 1; n := 1; repeat f := f / n; e := e + f; inc(n) until f < 1e-19; writeln(e, n, e:22:19);
  d := 1; while 1 + d / 2 > 1 do d := d / 2; writeln(d);
  e := 1; while 1 + e / 2 > 1 do e := e / 2; writeln(e);
  d := 0.1 * 3; writeln(d, sin(pi / 6), cos(1), arctan(0.5), ln(2), power(2, 0.5), power(1.1, 10));
  d := exp(ln(5) / 3); writeln(d, d * 0.3, tan(0.4), arcsin(0.5), arccos(0.2), log10(2), degtorad(30));
end.

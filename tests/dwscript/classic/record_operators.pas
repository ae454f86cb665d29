program Rat;
{$mode delphi}
uses SysUtils;
type TFrac = record n, d: Int64;
  class operator Add(const a, b: TFrac): TFrac; class operator Implicit(i: Integer): TFrac; class operator Implicit(const f: TFrac): string;
  class operator Explicit(const f: TFrac): Double; class operator LessThan(const a, b: TFrac): Boolean; class operator Negative(const a: TFrac): TFrac; class operator Inc(const a: TFrac): TFrac; end;
function Gcd(a, b: Int64): Int64; begin if b = 0 then Exit(Abs(a)); Exit(Gcd(b, a mod b)) end;
function F(n, d: Int64): TFrac; var g: Int64; begin g := Gcd(n, d); Result.n := n div g; Result.d := d div g end;
class operator TFrac.Add(const a, b: TFrac): TFrac; begin Result := F(a.n*b.d + b.n*a.d, a.d*b.d) end;
class operator TFrac.Implicit(i: Integer): TFrac; begin Result := F(i, 1) end;
class operator TFrac.Implicit(const f: TFrac): string; begin Result := Format('%d/%d', [f.n, f.d]) end;
class operator TFrac.Explicit(const f: TFrac): Double; begin Result := f.n / f.d end;
class operator TFrac.LessThan(const a, b: TFrac): Boolean; begin Result := a.n*b.d < b.n*a.d end;
class operator TFrac.Negative(const a: TFrac): TFrac; begin Result := F(-a.n, a.d) end;
class operator TFrac.Inc(const a: TFrac): TFrac; begin Result := a + 1 end;
var x: TFrac; i: Integer; s: string;
begin x := 0; for i := 1 to 6 do x := x + F(1, i); s := -x; WriteLn(s, Double(x):8:4, x < 3); Inc(x); WriteLn(string(x)) end.

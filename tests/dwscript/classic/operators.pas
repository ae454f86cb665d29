program complexdemo;
{$mode objfpc}{$modeswitch advancedrecords}
type TC = record re, im: double; end;
  TV = record x, y: integer;
    class operator + (const a, b: TV): TV;
    class operator = (const a, b: TV): boolean;
    class operator := (n: integer): TV;
    constructor Create(ax, ay: integer);
    function Len2: integer;
  end;
operator + (a, b: TC) r: TC; begin r.re := a.re + b.re; r.im := a.im + b.im end;
operator * (a, b: TC): TC; begin result.re := a.re*b.re - a.im*b.im; result.im := a.re*b.im + a.im*b.re end;
operator - (a: TC): TC; begin result.re := -a.re; result.im := -a.im end;
operator := (x: double): TC; begin result.re := x; result.im := 0 end;
operator ** (a: TC; n: integer): TC; begin result := 1; while n > 0 do begin result := result * a; dec(n) end end;
class operator TV.+ (const a, b: TV): TV; begin Result := TV.Create(a.x+b.x, a.y+b.y) end;
class operator TV.= (const a, b: TV): boolean; begin Result := (a.x=b.x) and (a.y=b.y) end;
class operator TV.:= (n: integer): TV; begin Result.x := n; Result.y := n end;
constructor TV.Create(ax, ay: integer); begin x := ax; y := ay end;
function TV.Len2: integer; begin Len2 := x*x + y*y end;
const i: TC = (re: 0; im: 1);
var z: TC; v, w: TV;
begin
  z := -(i * i + 3) + i ** 3; writeln(z.re:0:1, z.im:5:1);
  v := TV.Create(1, 2); w := 5; w += v; writeln(w.Len2, ' ', v = w, v <> w)
end.

program mat;
const n = 3;
type matrix = array[1..n, 1..n] of real; vector = array[1..n] of real;
const A: matrix = ((2, 1, -1), (-3, -1, 2), (-2, 1, 2)); B: vector = (8, -11, -3);
procedure Gauss(m: matrix; v: vector; var x: vector);
var i, j, k, p: integer; f: real; row: vector;
begin
  for k := 1 to n do begin
    p := k; for i := k+1 to n do if abs(m[i,k]) > abs(m[p,k]) then p := i;
    row := m[k]; m[k] := m[p]; m[p] := row; f := v[k]; v[k] := v[p]; v[p] := f;
    for i := k+1 to n do begin f := m[i,k]/m[k,k]; for j := k to n do m[i,j] := m[i,j] - f*m[k,j]; v[i] := v[i] - f*v[k] end
  end;
  for i := n downto 1 do begin f := v[i]; for j := i+1 to n do f := f - m[i,j]*x[j]; x[i] := f/m[i,i] end
end;
var x: vector; i: integer;
begin Gauss(A, B, x); for i := 1 to n do writeln('x', i, ' = ', x[i]:8:4, A[i,1]) end.

program o;
{$mode objfpc}
type TInts = array of integer; TCmp = function(a, b: integer): boolean;
procedure Show(const a: array of integer); var x: integer; begin for x in a do write(x:3); writeln(' /', low(a), high(a)) end;
procedure Sort(var a: array of integer; less: TCmp);
var i, j, t: integer;
begin for i := 1 to high(a) do begin t := a[i]; j := i; while (j > 0) and less(t, a[j-1]) do begin a[j] := a[j-1]; dec(j) end; a[j] := t end end;
procedure Spoil(a: array of integer); begin a[0] := 99 end;
procedure Grow(a: TInts); begin SetLength(a, 9); a[0] := 77 end;
function Gt(a, b: integer): boolean; begin Gt := a > b end;
function Range(n: integer): TInts; var i: integer; begin SetLength(Range, n); for i := 0 to n-1 do Range[i] := i end;
var s: array[5..9] of integer = (3, 1, 4, 1, 5); d, e: TInts; m: array of array of char;
begin
  Sort(s, @Gt); Spoil(s); Show(s); d := Range(4); e := d; SetLength(e, 5); e[0] := 8; Grow(d); Show(d); Show(e); Sort(d, @Gt); Show(d); Show([]); Show(s[6..7]);
  e := Copy(d, 1, 2); Show(e); d := nil; writeln(length(d), d = nil); d := TInts.Create(4, 5); Show(d);
  SetLength(m, 2, 3); FillChar(m[1][0], 3, 'x'); writeln(m[1, 2], ord(m[0, 0]))
end.

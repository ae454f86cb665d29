program e;
{ a { nested } comment }
type day = (mon, tue, wed, thu, fri, sat, sun); work = mon..fri; days = set of day; small = 1..10;
var d: day; w: work; s: days; hours: array[work] of small; b: boolean; grid: array[boolean, 'a'..'b'] of integer; result: integer;
function next: integer; const count: integer = 0; begin inc(count); result := count * 10; next := count end;
begin
  for w := low(work) to high(work) do hours[w] := ord(w) + 1;
  s := [sat, sun]; for d := sun downto mon do if not (d in s) then write(d:4, hours[d]); writeln;
  d := day(2); writeln(d, succ(d), ord(high(day)), s <= [fri..sun], s >< [sun, mon] = [mon, sat]);
  for b := false to true do begin grid[b, 'a'] := ord(b); write(b:6, grid[b]['a']) end; writeln;
  writeln(next, next, next, ' ', result); for d in s do write(d); writeln(low(small), high(hours))
end.

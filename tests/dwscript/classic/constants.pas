const n = 15; tab = #9; greeting = 'Hi' + ' ' + 'there'; half = n div 2; ratio = n / 2; last = chr(ord('a') + n); big = 1 shl 40;
type idx = -half..+half; str3 = string[3]; rec = record a: array[1..2] of record b: char end; end;
var i: idx; r: rec; s: str3; t: array[0..n-1, 0..pred(n)] of 0..maxint;
begin
  for i := low(idx) to high(idx) do write(i:3); writeln(tab, greeting, ratio:5:1, last, big);
  with r, a[2] do b := 'x'; writeln(r.a[2].b); s := 'ab'; s := s + 'cd'; writeln(s, high(s)); s[0] := #1; writeln(s);
  t[1,1] := 5; writeln(sizeof(r), length(t), (* old *) t[1][1]); if i > 0 then else; begin end;;
end.

program s;
type str10 = string[10];
var s: string; t: str10; c: char; a: packed array[1..5] of char; i, code: integer; freq: array['a'..'z'] of byte; letters: set of char;
const vowels = ['a','e','i','o','u']; digits: set of '0'..'9' = ['0'..'4'];
procedure swapc(var x, y: char); var t: char; begin t := x; x := y; y := t end;
begin
  s := 'hello world, again'; t := s; writeln(t, length(t), ord(t[0])); a := 'abcde'; writeln(a, a < 'abd');
  for i := 1 to length(s) div 2 do swapc(s[i], s[length(s)+1-i]); writeln(s);
  fillchar(freq, sizeof(freq), 0); letters := [];
  for i := 1 to length(s) do if s[i] in ['a'..'z'] then begin inc(freq[s[i]]); include(letters, s[i]) end;
  for c := 'a' to 'z' do if c in letters - vowels then write(c, freq[c]); writeln;
  for c in letters * vowels do write(c); writeln('3' in digits);
  insert('XX', s, 3); delete(s, 1, 1); writeln(pos('X', s), copy(s, 2, 4), concat(s, '!', t));
  str(123:6, t); val('45', i, code); writeln(t, i, code); c := 'y'; inc(c); writeln(c, pred(c), chr(ord(c) - 32), lowercase('ABC'), upcase('abc'));
  case c of 'a'..'m': writeln('low'); 'n'..'z', '_': writeln('high') otherwise writeln('?') end;
  case t[1] of 'x': writeln(1); else writeln(2); writeln(3) end; writeln(stringofchar('-', 5), #65#66, ^J'x')
end.

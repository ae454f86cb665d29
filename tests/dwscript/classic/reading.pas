program i(input, output);
var n, i, x, sum: integer; name: string[6]; c: char; a, b: real; line: string;
begin
  readln(n); sum := 0;
  for i := 1 to 2*n do begin read(x); sum += x end; readln;
  writeln(sum); readln(name); writeln(name, '|');
  while not eoln do begin read(c); write(upcase(c)) end; readln; writeln;
  readln(a, b); writeln(a*b:0:1);
  while not eof do begin readln(line); writeln(length(line), line) end
end.

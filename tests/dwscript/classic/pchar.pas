program pc;
{$mode objfpc}{$H+}
uses sysutils;
var s: string; p: PChar; i: integer; buf: array[0..15] of char;
begin
  s := 'hello'; p := PChar(s); i := 0;
  while p[i] <> #0 do begin write(p[i], '.'); inc(i) end; writeln(strlen(p), p^);
  p := @s[2]; writeln(p[0], p);
  buf := 'abc'; writeln(buf, '|', string(buf))
end.

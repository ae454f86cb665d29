program h; {$mode objfpc}
uses sysutils;
var i: integer; u: cardinal; b: byte; d: double; t: text;
procedure log(var f: text; const s: string); begin writeln(f, s) end;
begin u := 3; i := -5; writeln(u + i, u * i, u > i, i div u); b := 200; writeln(b + b, b * b, -b, b shl 1, byte(b + 100)); d := u; writeln(d / 0.7:0:4, 10 / 4:0:2, 1 shl 33, $FFFF shl 16); log(output, 'x'); writeln(stderr, 'e'); flush(output);
writeln(format('%5s|%-5d|%5.1f|%s', ['ab', 3, 2.25, 'c']), inttostr(high(int64)), strtoint64('-12'), uppercase('x')[1], length(inttostr(12345)), booltostr(1 > 2, true), comparetext('a', 'B') < 0, sametext('a', 'A')) end.

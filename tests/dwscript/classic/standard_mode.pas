{$mode iso}
program Standard(output);
var i: integer;
procedure try(n: integer); begin writeln(n, n mod 3, n < 0, true:2, 'abc':2, 1.5:12) end;
begin i := -7; try(i) end.

program g;
label 10, 20, done;
var i, j: integer;
begin
  i := 0;
10: i := i + 1;
  for j := 1 to 5 do begin
    if i * j = 12 then goto 20;
    if j > i then goto 10;
    write(i*j:4);
  end;
  goto 10;
20: writeln; writeln('found ', i, ' ', j);
  while true do begin repeat inc(i); if i > 20 then goto done until false end;
done: writeln(i)
end.

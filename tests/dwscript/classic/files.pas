program f;
type rec = record id: integer; name: string[8]; score: real end;
var t: text; r: rec; db: file of rec; i: integer; s: string;
begin
  assign(t, 'nothing.txt'); {$I-} reset(t); {$I+} writeln(ioresult, ioresult);
  assign(db, 'db.dat'); rewrite(db);
  for i := 1 to 3 do begin r.id := i; str(i*111, r.name); r.score := i/4; write(db, r) end; close(db);
  reset(db); writeln(filesize(db)); seek(db, 1); while not eof(db) do begin read(db, r); with r do writeln(id, name:6, score:6:2) end; close(db); erase(db);
  assign(t, 't.txt'); rewrite(t); writeln(t, 'a', 1:3); close(t); append(t); write(t, 'b'); close(t);
  reset(t); while not eof(t) do begin readln(t, s); writeln(s) end; close(t); halt; writeln('no')
end.

program dl;
type
  pList = ^tList;
  tList = record data: string; prev, next: pList end;
  ppList = ^pList;
var head, p: pList; pp: ppList; q: pointer;
function cons(s: string; n: pList): pList;
begin new(cons); cons^.data := s; cons^.next := n; cons^.prev := nil; if n <> nil then n^.prev := cons end;
begin
  head := cons('a', cons('b', cons('c', nil)));
  pp := @head; while (pp^ <> nil) and (pp^^.data <> 'b') do pp := @pp^^.next;
  p := pp^; pp^ := p^.next; dispose(p);
  q := head; p := q; while assigned(p) do begin write(p^.data); p := p^.next end; writeln(pList(q)^.next^.data, q = head, head^.next<>nil)
end.

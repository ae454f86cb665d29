program tree;
type link = ^node;
     node = record key: integer; left, right: link end;
var root: link; i: integer;
procedure insert(var t: link; k: integer);
begin
  if t = nil then begin new(t); with t^ do begin key := k; left := nil; right := nil end end
  else if k < t^.key then insert(t^.left, k) else insert(t^.right, k)
end;
procedure walk(t: link; depth: integer);
begin if t <> nil then begin walk(t^.left, depth+1); writeln('':depth*2, t^.key:3); walk(t^.right, depth+1) end end;
function height(t: link): integer;
var l, r: integer;
begin if t=nil then height := 0 else begin l := height(t^.left); r := height(t^.right); if l>r then height := l+1 else height := r+1 end end;
begin root := nil; for i := 1 to 12 do insert(root, random(100)); walk(root, 0); writeln(height(root)) end.

program Dijkstra;
{$mode objfpc}{$H+}{$J-}
uses SysUtils, Math;
type
  TNode = 'a'..'f';
  TEdge = record src, dst: TNode; cost: Cardinal; end;
  TNodes = set of TNode;
const
  Edges: array[1..5] of TEdge = ((src:'a';dst:'b';cost:7),(src:'a';dst:'c';cost:9),(src:'b';dst:'d';cost:15),(src:'c';dst:'d';cost:11;),(src:'d';dst:'e';cost:6));
  INF = High(Cardinal) div 2;
var dist: array[TNode] of Cardinal; todo: TNodes = [Low(TNode)..High(TNode)]; u, v: TNode; e: TEdge;
begin
  for u in TNode do dist[u] := INF; dist['a'] := 0;
  while todo <> [] do begin
    for v in todo do begin u := v; Break end;
    for v in todo do if dist[v] < dist[u] then u := v;
    Exclude(todo, u);
    for e in Edges do if e.src = u then dist[e.dst] := Min(dist[e.dst], dist[u] + e.cost);
  end;
  for u := Low(dist) to High(dist) do WriteLn(u, ': ', specialize IfThen<string>(dist[u] = INF, '-', dist[u].ToString));
end.

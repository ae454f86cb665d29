program Topo;
{$mode objfpc}{$H+}
uses SysUtils;
type TNode = class; TNodes = array of TNode;
  TNode = class Name: string; Next: TNodes; Mark: (New_, Busy, Done); constructor Create(const s: string; const deps: array of TNode); procedure Visit; end;
constructor TNode.Create(const s: string; const deps: array of TNode); var d: TNode; begin Name := s; for d in deps do Next := Concat(Next, [d]) end;
procedure TNode.Visit; var n: TNode; begin if Mark <> New_ then Exit; Mark := Busy; for n in Next do n.Visit; Mark := Done; Write(Name, ' ') end;
var a, b, c: TNode;
begin a := TNode.Create('a', []); b := TNode.Create('b', [a]); c := TNode.Create('c', [b, a]); c.Visit; WriteLn(Length(c.Next), c.Mark) end.

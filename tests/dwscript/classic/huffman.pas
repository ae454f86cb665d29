program Huffman;
{$mode objfpc}{$H+}
type PNode = ^TNode; TNode = record ch: Char; w: Integer; l, r: PNode; end;
var nodes: array of PNode; freq: array[Char] of Integer; c: Char; n: PNode;
function Take: PNode; var i, m: Integer;
begin m := 0; for i := 1 to High(nodes) do if nodes[i]^.w < nodes[m]^.w then m := i; Result := nodes[m]; nodes[m] := nodes[High(nodes)]; SetLength(nodes, Length(nodes) - 1) end;
procedure Add(p: PNode); begin SetLength(nodes, Succ(Length(nodes))); nodes[High(nodes)] := p end;
procedure Print(p: PNode; const code: string = ''); begin with p^ do if l = nil then WriteLn('''', ch, ''' ', code) else begin Print(l, code + '0'); Print(r, code + '1') end end;
begin
  for c in 'this is an example' do Inc(freq[c]);
  for c := #0 to #255 do if freq[c] > 0 then begin New(n); n^ := Default(TNode); n^.ch := c; n^.w := freq[c]; Add(n) end;
  while Length(nodes) > 1 do begin New(n); n^.l := Take; n^.r := Take; n^.w := n^.l^.w + n^.r^.w; Add(n) end;
  Print(nodes[0])
end.

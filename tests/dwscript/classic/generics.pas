program g;
{$mode objfpc}{$H+}
uses fgl, SysUtils;
type
  generic TStack<T> = class
  private type PNode = ^TNode; TNode = record v: T; next: PNode end;
  var head: PNode;
  public
    procedure Push(x: T); function Pop: T; function Empty: boolean;
  end;
  TIntStack = specialize TStack<Integer>;
  TMap = specialize TFPGMap<string, Integer>;
  TL = specialize TFPGList<Integer>;
procedure TStack.Push(x: T); var n: PNode; begin New(n); n^.v := x; n^.next := head; head := n end;
function TStack.Pop: T; var n: PNode; begin n := head; Result := n^.v; head := n^.next; Dispose(n) end;
function TStack.Empty: boolean; begin Exit(head = nil) end;
generic procedure Swap<T>(var a, b: T); var x: T; begin x := a; a := b; b := x end;
function Cmp(const a, b: Integer): Integer; begin Result := b - a end;
var s: TIntStack; m: TMap; l: TL; i, j: Integer; w: string;
begin
  s := TIntStack.Create; for i := 1 to 3 do s.Push(i*i); while not s.Empty do Write(s.Pop, ' '); WriteLn;
  i := 1; j := 2; specialize Swap<Integer>(i, j); WriteLn(i, j);
  m := TMap.Create; m.Sorted := True;
  for w in 'the cat the dog a cat the'.Split(' ') do if m.IndexOf(w) < 0 then m.Add(w, 1) else m[w] := m[w] + 1;
  for i := 0 to m.Count - 1 do WriteLn(m.Keys[i]:5, m.Data[i]:3);
  l := TL.Create; l.Add(3); l.Add(9); l.Add(5); l.Sort(@Cmp); for i in l do Write(i); WriteLn
end.

program D;
{$APPTYPE CONSOLE}
{$IFDEF FPC}{$MODE DELPHI}{$ENDIF}
uses SysUtils, Generics.Collections, Generics.Defaults, Math, StrUtils;
type TPerson = record Name: string; Age: Integer; end;
function ByAge(constref a, b: TPerson): Integer; begin Result := a.Age - b.Age end;
function Make(n: string; a: Integer): TPerson; begin Result.Name := n; Result.Age := a end;
var l: TList<TPerson>; d: TDictionary<string, Integer>; p: TPerson; n: Integer; q: TQueue<Integer>; a: TArray<Integer>; st: TStack<Char>;
begin
  l := TList<TPerson>.Create; l.Add(Make('Al', 40)); l.Add(Make('Bo', 20));
  l.Sort(TComparer<TPerson>.Construct(ByAge)); p := l[0]; p.Age := 99;
  for p in l do Writeln(Format('%-5s%3d', [p.Name, p.Age]));
  d := TDictionary<string, Integer>.Create; d.Add('x', 1); d.AddOrSetValue('y', 2); d['x'] := d['x'] + 5;
  if d.TryGetValue('x', n) then Writeln(n, d.ContainsKey('z'), d.Count);
  q := TQueue<Integer>.Create; q.Enqueue(1); q.Enqueue(2); Writeln(q.Dequeue, q.Peek, q.Count);
  st := TStack<Char>.Create; st.Push('a'); Writeln(st.Pop);
  a := [5, 3, 8]; a := a + [1]; Insert(7, a, 1); Delete(a, 0, 1); for n in a do Write(n.ToString, ' ');
  Writeln(MaxIntValue(a), IfThen(n > 0, 'pos', 'neg'), IfThen(n > 0, 1, 2), DupeString('ab', 2), ReverseString('abc'), Power(2, 10):0:0);
  Readln;
end.

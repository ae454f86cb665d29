program Untyped;
{$mode objfpc}{$H+}
uses SysUtils;
type TMany = array [0..9999] of Integer; PMany = ^TMany;
procedure Exchange(var a, b; size: Integer);
var kept: array [0..15] of Byte;
begin Move(a, kept, size); Move(b, a, size); Move(kept, b, size) end;
function Total(const data; count: Integer): Integer;
var i: Integer;
begin Result := 0; for i := 0 to count - 1 do Inc(Result, TMany(data)[i]) end;
procedure Bump(var n); begin Inc(Integer(n)); PByte(@n)^ := PByte(@n)^ * 2 end;
var x, y: Double; fixed: array [1..4] of Integer = (1, 2, 3, 4); open: array of Integer; s: string;
  pair: record a, b: Integer end; many: PMany; block: Pointer;
begin
  x := 1.5; y := 2.5; Exchange(x, y, SizeOf(x)); WriteLn(x:0:1, y:4:1);
  s := 'abcd'; UniqueString(s); Exchange(s[1], s[3], 2); WriteLn(s);
  open := [5, 6, 7]; pair.a := 1; pair.b := 9; Bump(pair.b);
  WriteLn(Total(fixed, 4), ' ', Total(fixed[3], 2), ' ', Total(open[1], 2), ' ', Total(pair, 2));
  many := @open[1]; many^[1] := -7; WriteLn(open[2] div 2, ' ', PMany(open)^[0]);
  GetMem(block, 8); FillChar(block^, 8, 1); many := block; WriteLn(many^[1]);
  Move(Pointer(open)^, block^, 8); WriteLn(many^[1], CompareMem(block, @open[0], 8)); FreeMem(block);
  WriteLn(IndexDWord(fixed, 4, 3), IndexChar(s[1], 4, 'z'), CompareWord(fixed[1], fixed[2], 1))
end.

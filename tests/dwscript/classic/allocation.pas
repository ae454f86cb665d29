program gm;
{$mode objfpc}
type PArr = ^TArr; TArr = array[0..MaxInt div 8] of Integer; PNode = ^TNode; TNode = record v: Integer end;
var p: PArr; i: Integer; n: PNode; q: ^Integer;
begin
  GetMem(p, 10 * SizeOf(Integer)); for i := 0 to 9 do p^[i] := i*i; WriteLn(p^[9]); FreeMem(p);
  n := GetMem(SizeOf(TNode)); n^.v := 1; WriteLn(n^.v); n := AllocMem(SizeOf(TNode)); WriteLn(n^.v);
  
  ExitCode := 0;
end.

program Overlaid;
{$mode objfpc}
uses SysUtils;
type THeader = packed record tag: Byte; size: Word; name: array [0..1] of Char end;
  TQuad = array [0..3] of Byte;
  THalves = record case Boolean of True: (whole: Word); False: (lo, hi: Byte) end;
var x: Single; bits: LongInt absolute x; same: Single absolute x;
  raw: array [0..4] of Byte; header: THeader absolute raw; kept: THeader;
  grid: array [1..2, 1..3] of Integer; flat: array [1..6] of Integer absolute grid;
  halves: THalves absolute raw; spare: THalves; i: Integer; c: Cardinal; w: Word; letter: Char;
function Doubled(before: Single): Single; begin bits := bits + $800000; Result := before end;
function BitsOf(value: Double): QWord; var d: Double absolute Result; begin d := value end;
procedure SetWord(var target: Word); begin target := $0102 end;
procedure SetByte(var target: Byte); begin target := 66 end;
begin
  same := 1;
  for i := 1 to 2 do WriteLn(Doubled(x):0:1, ' ', x:0:1);
  WriteLn(BitsOf(1));
  header.tag := 7; SetWord(header.size); header.name := 'hi'; kept := header; raw[3] := Ord('H');
  WriteLn(raw[0], raw[1], raw[2], header.name, kept.name);
  kept.size := 0; header := kept; WriteLn(raw[1], raw[3]);
  halves.hi := 66; spare := halves; spare.lo := 65; halves := spare; raw[2] := 0; WriteLn(halves.whole, PChar(@raw));
  for i := 1 to 6 do flat[i] := -i;
  WriteLn(grid[2, 1] div 3);
  for i := 0 to 3 do TQuad(c)[i] := i + 1;
  w := 0; WordRec(w).Hi := 1; SetByte(Byte(letter));
  WriteLn(c, ' ', w, ' ', letter, ' ', PByte(@c)^, ' ', PLongInt(@x)^, ' ', NtoBE(c))
end.

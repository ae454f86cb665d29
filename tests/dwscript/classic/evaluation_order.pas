program Order;
{$mode objfpc}{$H+}
type TPair = record a, b: Integer end; TList = array of Integer;
var count, turn: Integer; trail: string; slots: array [0..9] of Integer; pair: TPair; list: TList;
function Next: Integer; begin Inc(count); Result := count end;
function Mark(c: Char): string; begin trail := trail + c; Result := c end;
function Both(a, b: Integer): TPair; begin Result.a := a; Result.b := b end;
procedure Show(a, b, c: Integer); begin WriteLn(a, ' ', b, ' ', c) end;
procedure Copied(own: TPair; var part: Integer); begin part := -1; WriteLn(own.a) end;
procedure Clear(var a, b: Integer); begin a := -1; b := -2 end;
procedure Fresh(out s: string; out a: TList); begin WriteLn(Length(s), Length(a)) end;
begin
  for turn := 1 to 2 do begin
    count := 0; Show(Next, count, Next);
    count := 0; pair := Both(Next, Next); Show(pair.a, pair.b, 0);
    count := 1; count := count + Next; Inc(count, Next); WriteLn(count);
    trail := ''; trail := trail + Mark('a'); WriteLn(trail);
    count := 0; slots[Next] := Next; Clear(slots[Next], slots[Next]); Show(slots[1], slots[3], slots[4]);
    Copied(pair, pair.a);
    Show(Random(100), Random(100), 0);
    SetLength(list, 2); Fresh(trail, list)
  end;
  {$B+} count := 0; if (Next > 0) or (Next > 0) then WriteLn(count)
end.

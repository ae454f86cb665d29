program ca;
{$mode delphi}
type TBytes4 = array[0..3] of Byte; TSuit = (Clubs = 1, Hearts = 3);
  TCard = record s: TSuit; n: 2..14 end;
var n: LongInt; c: Char; b: Boolean; s: string; x: Single; cards: array of TCard; by: Byte;
begin
  n := $01020304; WriteLn(TBytes4(n)[1]); c := 'a'; Inc(Byte(c), 2); WriteLn(c); Byte(c) := 65; WriteLn(c, by);
  b := Boolean(1); WriteLn(b, Integer(b), Char(66), Ord(Hearts), TSuit(1));
  
  SetLength(cards, 1); with cards[High(cards)] do begin s := Hearts; n := 12 end; WriteLn(cards[0].n, n);
end.

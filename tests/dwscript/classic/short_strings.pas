program Room;
const Block = #226#150#136;
var s: string; t: string[9]; i: Integer; letters: array [1..3] of Char = 'abc';
begin
  for i := 3 downto 1 do s[i] := Chr(64 + i);
  Write(Length(s)); s[0] := #3; WriteLn(s);
  t := 'ab'; t[4] := 'y'; t[1] := 'A'; t[3] := 'x'; Write(t, t[4]); SetLength(t, 4); WriteLn(t);
  FillChar(t[1], 6, '='); Write(t, ' '); Inc(t[0], 2); WriteLn(t);
  WriteLn(Ord(s[9]), Block, Copy(letters, 1, 2), 'a'^I'b')
end.

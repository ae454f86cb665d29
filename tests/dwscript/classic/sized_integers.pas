program h;
{$mode delphi}
uses SysUtils;
function Crc32(const s: AnsiString): Cardinal;
var i, j: Integer;
begin
  Result := $FFFFFFFF;
  for i := 1 to Length(s) do begin
    Result := Result xor Byte(s[i]);
    for j := 0 to 7 do if Result and 1 <> 0 then Result := (Result shr 1) xor $EDB88320 else Result := Result shr 1;
  end;
  Result := not Result;
end;
var state: UInt64; seed: LongInt; x: LongWord; i: Integer;
function SplitMix: UInt64;
var z: UInt64;
begin
  state := state + UInt64($9e3779b97f4a7c15); z := state;
  z := (z xor (z shr 30)) * UInt64($bf58476d1ce4e5b9);
  z := (z xor (z shr 27)) * UInt64($94d049bb133111eb);
  Result := z xor (z shr 31);
end;
begin
  WriteLn(IntToHex(Crc32('The quick brown fox'), 8));
  state := 1234567; for i := 1 to 3 do WriteLn(SplitMix, ' ', SplitMix mod 1000, ' ', SplitMix / 18446744073709551616.0:0:6);
  seed := 1; for i := 1 to 4 do begin seed := seed * 214013 + 2531011; WriteLn(seed, ' ', (seed shr 16) and $7FFF) end;
  x := 123456789; for i := 1 to 4 do begin x := x xor (x shl 13); x := x xor (x shr 17); x := x xor (x shl 5); WriteLn(x, ' ', RolDWord(x, 7)) end;
  WriteLn(High(Integer), ' ', Low(Int64), ' ', High(UInt64), ' ', SizeOf(Integer), ' ', MaxInt);
end.

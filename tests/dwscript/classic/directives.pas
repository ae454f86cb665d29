Program OneHundredDoors;
{$IFDEF FPC}{$MODE OBJFPC}{$ENDIF}
{$IF FPC_FULLVERSION >= 30000}{$DEFINE NEW}{$ELSEIF DEFINED(X)}{$ELSE}{$IFEND}
{$MACRO ON}{$DEFINE LIMIT := 30}
var doors: bitpacked array[1..LIMIT] of Boolean; i, j: Integer;
resourcestring msg = 'open:';
begin
  for i := 1 to LIMIT do begin j := i; while j <= LIMIT do begin doors[j] := not doors[j]; j += i end end;
  Write(msg); for i := 1 to LIMIT do if doors[i] then Write(' ', i); {$IFDEF NEW} WriteLn; {$ENDIF}
end.

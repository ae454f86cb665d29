program Sizes;
{$mode delphi}
uses SysUtils, StrUtils, Generics.Collections;
type TSuit = (Clubs, Hearts); TSuits = set of TSuit; TNoisy = class destructor Destroy; override; end;
destructor TNoisy.Destroy; begin Write('freed ') end;
var suits: TSuits; owner: TObjectDictionary<string, TNoisy>; names: TSortedSet<string>; s: string;
begin
  suits := [Hearts]; WriteLn(SizeOf(TSuit), SizeOf(suits), Byte(suits), PadCenter('abc', 6), '|');
  owner := TObjectDictionary<string, TNoisy>.Create([doOwnsValues]);
  owner.Add('a', TNoisy.Create); owner.Add('b', TNoisy.Create); owner.Remove('a');
  Write(owner.Keys.ToArray[0], ' '); owner.Free;
  names := TSortedSet<string>.Create; names.AddRange(['c', 'a', 'c']);
  for s in names do Write(s);
  WriteLn
end.

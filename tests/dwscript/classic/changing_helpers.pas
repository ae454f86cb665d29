program Helpers;
{$mode objfpc}{$H+}{$modeswitch typehelpers}
type TList = array of Integer;
  TListHelper = type helper for TList procedure Push(n: Integer); function Pop: Integer; end;
  TCountHelper = type helper for Integer function Bumped: Integer; end;
  TLetterHelper = type helper for Char function Twice: string; end;
  TPair = record a, b: Integer end;
  TWalker = class pair: TPair; steps: array [0..1] of Integer; function MoveNext: Boolean;
    function Step(n: Integer): Integer;
    property Current: Integer read pair.a; property Last: Integer read steps[1] write steps[1];
    property Fifth: Integer index 5 read Step; end;
procedure TListHelper.Push(n: Integer); begin SetLength(Self, Length(Self) + 1); Self[High(Self)] := n end;
function TListHelper.Pop: Integer; begin Result := Self[High(Self)]; SetLength(Self, High(Self)) end;
function TCountHelper.Bumped: Integer; begin Inc(Self); Result := Self end;
function TLetterHelper.Twice: string; begin Result := Self + Self end;
function First(const s: string): string; begin Result := s[1].Twice end;
function TWalker.MoveNext: Boolean; begin Inc(pair.a); Result := pair.a <= pair.b end;
function TWalker.Step(n: Integer): Integer; begin Result := n end;
operator Enumerator(pair: TPair): TWalker; begin Result := TWalker.Create; Result.pair := pair end;
const Span: TPair = (a: 1; b: 3);
var list: TList; n: Integer;
begin
  for n in Span do list.Push(n);
  for n in TList.Create(5, 2) do Write(n, First('ab'));
  n := list.Pop; WriteLn(n.Bumped, n, list.Pop.Bumped, Length(list));
  with TWalker.Create do begin Last := 4; WriteLn(steps[1], Fifth) end
end.

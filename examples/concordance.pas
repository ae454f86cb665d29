program Concordance(output);
{ Counts the words of a verse in a search tree, as a Turbo Pascal textbook would. }

const
  Verse = 'the rain, the wind and the rain again';
  Letters = ['a'..'z'];

type
  Link = ^Entry;
  Entry = record
    key: string[20];
    count: Word;
    left, right: Link
  end;

var
  root: Link;
  current: string;
  total, i: Integer;

procedure Note(var tree: Link; const found: string);
begin
  if tree = nil then
  begin
    New(tree);
    with tree^ do
    begin
      key := found; count := 1; left := nil; right := nil
    end
  end
  else if found < tree^.key then Note(tree^.left, found)
  else if found > tree^.key then Note(tree^.right, found)
  else Inc(tree^.count)
end;

procedure Show(tree: Link);
begin
  if tree <> nil then
    with tree^ do
    begin
      Show(left);
      WriteLn(key:6, count:3, 100 * count / total:7:1, '%');
      Show(right)
    end
end;

begin
  root := nil; current := ''; total := 0;
  for i := 1 to Length(Verse) + 1 do
    if (i <= Length(Verse)) and (Verse[i] in Letters) then
      current := current + Verse[i]
    else if current <> '' then
    begin
      Note(root, current);
      Inc(total);
      current := ''
    end;
  Show(root)
end.

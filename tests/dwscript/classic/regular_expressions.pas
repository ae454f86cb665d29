program Patterns;
{$mode objfpc}{$H+}
uses RegExpr, Classes;
var r: TRegExpr; parts: TStringList;
begin
  r := TRegExpr.Create('(\w+)@(x)?(\d+)');
  if r.Exec('to ab@12, c@3') then
    repeat WriteLn(r.Match[1], '|', r.Match[2], '|', r.MatchPos[1], r.MatchLen[2], r.Substitute('<$3$&>'))
    until not r.ExecNext;
  WriteLn(r.SubExprMatchCount, r.Replace('a@1 b@2', '$3-${1}', True), r.Replace('a@1', '$3', False));
  r.Expression := 'A.\x{42}'; r.ModifierI := True; WriteLn(r.Exec('a'#10'b'), ExecRegExpr('^a$', 'a'#10));
  parts := TStringList.Create; SplitRegExpr(',\s*', 'a, b,,c', parts);
  WriteLn(parts.CommaText, ReplaceRegExpr('x*', 'axb', '-', False), ExecRegExpr('[$]', '$'));
  try r.Expression := '('; r.Exec('a') except on ERegExpr do WriteLn('no pattern') end
end.

program va;
{$mode objfpc}{$H+}
uses SysUtils;
procedure Show(const args: array of const);
var i: Integer;
begin
  for i := 0 to High(args) do
    case args[i].VType of
      vtInteger: WriteLn('int ', args[i].VInteger);
      vtBoolean: WriteLn('bool ', args[i].VBoolean);
      vtChar: WriteLn('char ', args[i].VChar);
      vtExtended: WriteLn('real ', args[i].VExtended^:0:2);
      vtAnsiString: WriteLn('str ', AnsiString(args[i].VAnsiString));
    end;
end;
procedure Log(const f: string; const a: array of const); begin WriteLn(Format(f, a)) end;
begin Log('%d %s', [1, 'x']); Show([1, True, 'c', 2.5, 'text']) end.

program calc;
{$mode tp}
const expr: string = '2*(3+4)-10/4';
var pos: integer; look: char;
procedure next; begin inc(pos); if pos <= length(expr) then look := expr[pos] else look := #0 end;
function expression: real;
  function term: real;
    function factor: real;
    var v: real;
    begin
      if look = '(' then begin next; factor := expression; next end
      else begin v := 0; while look in ['0'..'9'] do begin v := v*10 + ord(look) - 48; next end; factor := v end
    end;
  var v: real; op: char;
  begin v := factor; while look in ['*','/'] do begin op := look; next; if op = '*' then v := v * factor else v := v / factor end; term := v end;
var v: real;
begin v := term; while (look = '+') or (look = '-') do if look = '+' then begin next; v := v + term end else begin next; v := v - term end; expression := v end;
begin pos := 0; next; writeln(expression:0:3, maxint:7) end.

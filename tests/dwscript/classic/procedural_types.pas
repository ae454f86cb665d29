program pv;
{$mode objfpc}{$modeswitch nestedprocvars}
uses Math;
type TF = function(x: Double): Double; TN = function(x: Integer): Integer is nested;
  TEvent = procedure(Sender: TObject) of object;
  TButton = class OnClick: TEvent; procedure Click; procedure Handle(Sender: TObject); end;
  TOp = record name: string; f: TF end;
procedure TButton.Click; begin if Assigned(OnClick) then OnClick(Self) else writeln('none') end;
procedure TButton.Handle(Sender: TObject); begin writeln('clicked ', Sender.ClassName, Sender is TButton) end;
function Cube(x: Double): Double; begin Result := x*x*x end;
function Half(x: Double): Double; begin Result := x/2 end;
function Apply(f: TN): Integer; begin Result := f(f(1)) end;
procedure Outer; var k: Integer;
  function Add(x: Integer): Integer; begin Result := x + k end;
begin k := 5; writeln(Apply(@Add)) end;
const Ops: array[0..1] of TOp = ((name: 'cube'; f: @Cube), (name: 'half'; f: @Half));
var b: TButton; o: TOp; f: TF;
begin
  for o in Ops do writeln(o.name, o.f(3):8:2); Outer; f := nil; writeln(f = nil); f := @Cube; writeln(f = @Cube);
  b := TButton.Create; b.Click; b.OnClick := @b.Handle; b.Click; b.Free
end.

program shapes;
type
  PShape = ^TShape;
  TShape = object
    name: string;
    constructor Init(n: string);
    function Area: real; virtual;
    procedure Show;
    destructor Done; virtual;
  end;
  PCircle = ^TCircle;
  TCircle = object(TShape)
    r: real;
    constructor Init(ar: real);
    function Area: real; virtual;
  end;
constructor TShape.Init(n: string); begin name := n end;
function TShape.Area: real; begin Area := 0 end;
procedure TShape.Show; begin writeln(name, ' ', Area:0:2) end;
destructor TShape.Done; begin writeln('bye ', name) end;
constructor TCircle.Init(ar: real); begin inherited Init('circle'); r := ar end;
function TCircle.Area: real; begin Area := pi * r * r + TShape.Area end;
var p: PShape; c: TCircle; pc: PCircle;
begin
  c.Init(1); c.Show; p := New(PCircle, Init(2)); p^.Show; Dispose(p, Done);
  New(pc, Init(3)); p := pc; p^.Show; p := @c; p^.Show
end.

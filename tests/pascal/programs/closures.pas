{ Knuth's man or boy test, and gotos into the right one of several activations. }
program closures(output);
label 1;
var turns: integer;

function a(k: integer; function x1: integer; function x2: integer; function x3: integer;
           function x4: integer; function x5: integer): integer;
  function b: integer; begin k := k - 1; b := a(k, b, x1, x2, x3, x4) end;
begin if k <= 0 then a := x4 + x5 else a := b end;

function one: integer; begin one := 1 end;
function minusone: integer; begin minusone := -1 end;
function zero: integer; begin zero := 0 end;

procedure nothing; begin end;

procedure descend(n: integer; procedure escape);
  label 5;
  procedure mine; begin goto 5 end;
begin
  if n = 2 then descend(n + 1, mine) else if n < 5 then descend(n + 1, escape) else escape;
  write(' back', n:2);
5: write(' at', n:2)
end;

function jump: integer; begin jump := 0; goto 1 end;

begin
  writeln(a(10, one, minusone, minusone, one, zero):1);
  descend(0, nothing); writeln;
  turns := 0;
1: turns := turns + 1;
  if turns < 3000 then turns := 1 + 2 * (3 + jump);
  writeln(turns:1)
end.

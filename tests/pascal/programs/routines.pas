program routines(output);
type small = 0..9; link = ^integer;
var g, h: integer; p: link;

function even(n: integer): boolean; forward;
function uneven(n: integer): boolean;
begin if n = 0 then uneven := false else uneven := even(n - 1) end;
function even;
begin if n = 0 then even := true else even := uneven(n - 1) end;

procedure swap(var a, b: integer);
var t: integer;
begin t := a; a := b; b := t end;

procedure mixed(c: char; r: real; b: boolean; s: small; var out: integer);
begin c := succ(c); s := s + 1; out := ord(c) + trunc(r) + ord(b) + s end;

function boxed(n: integer): link;
var p: link;
begin new(p); p^ := n; boxed := p end;

function digit(n: integer): small;
  procedure answer;
  begin digit := n mod 10 end;
begin answer end;

function outer(a: integer): integer;
  function middle(b: integer): integer;
    function inner(c: integer): integer;
    begin
      g := g + 1;
      if c > 0 then inner := middle(c - 1) + a else inner := 100 * a + b
    end;
  begin middle := inner(b) end;
begin outer := middle(a) end;

{ Knuth's test of closures: each b must see the k of the activation that made it. }
function a(k: integer; function x1: integer; function x2: integer; function x3: integer;
           function x4: integer; function x5: integer): integer;
  function b: integer;
  begin k := k - 1; b := a(k, b, x1, x2, x3, x4) end;
begin if k <= 0 then a := x4 + x5 else a := b end;
function one: integer; begin one := 1 end;
function minusone: integer; begin minusone := -1 end;
function zero: integer; begin zero := 0 end;

procedure twice(procedure act(var x, y: integer));
  procedure once;
  begin act(g, h); g := g + 1 end;
begin once; once end;

procedure apply(procedure repeater(procedure act(var x, y: integer)));
begin repeater(swap) end;

procedure redefine;
type integer = char;
var write: integer; true: boolean;
  function abs(n: integer): integer;
  begin abs := pred(n) end;
begin write := abs('b'); true := false; writeln(write, ord(true):2) end;

begin
  writeln(ord(even(10)):2, ord(even(7)):2);
  g := 1; h := 2; swap(g, h); writeln(g:2, h:2);
  mixed('a', 2, true, 8, g); writeln(g:4);
  p := boxed(41); swap(p^, h); writeln(p^:3, h:3, digit(1234):2);
  g := 0; h := outer(3); writeln(h:4, g:2);
  writeln(a(10, one, minusone, minusone, one, zero):4);
  g := 10; h := 20; apply(twice); writeln(g:3, h:3);
  redefine
end.

program records(output);
type
  link = ^cell;
  cell = record key: integer; next: link end;
  form = (dot, ring, box, bar);
  point = record x, y: integer end;
  shape = record
    centre: point;
    case kind: form of
      dot: ();
      ring: (radius: real);
      box, bar: (width: 0..99;
                 case filled: boolean of
                   true: (ink: char);
                   false: (border, gap: integer);)
  end;
  either = record case boolean of true: (i: integer); false: (c: char) end;
  nothing = record end;
var
  s, t: shape; p: ^shape; e: either; n, m: nothing;
  points: array [1..3] of point;
  list, last: link; handle: ^link;
  x, i: integer;

procedure describe(s: shape);
begin
  with s, centre do begin
    write(x:3, y:3);
    case kind of
      dot: writeln(' dot');
      ring: writeln(radius:5:1);
      box, bar: if filled then writeln(width:3, ink:2) else writeln(width:3, border:3, gap:3)
    end;
    x := 0
  end
end;

procedure shadow;
type cell = char;
var c: ^cell;
begin new(c); c^ := 'c'; writeln(c^, list^.next^.key:3); dispose(c) end;

begin
  x := 99;
  with s do begin centre.x := 1; centre.y := 2; kind := ring; radius := 2 end;
  t := s; describe(t); describe(t);
  s.kind := box; s.width := 40; s.filled := true; s.ink := '#'; describe(s);
  s.kind := bar; describe(s);
  s.filled := false; s.border := 1; s.gap := 2; describe(s);
  new(p, bar, true);
  with p^ do begin centre := s.centre; kind := box; width := 3; filled := true; ink := '+' end;
  writeln(p^.centre.y:2, p^.width:2, p^.ink, x:3);
  dispose(p, bar, true);
  new(p); p^ := t; describe(p^); dispose(p);
  e.i := 5; write(e.i:2); e.c := 'e'; writeln(e.c);
  m := n;
  i := 1;
  with points[i] do begin i := 2; x := 10; y := 20 end;
  with points[1], points[2] do begin x := 30; y := 40 end;
  writeln(points[1].x:3, points[2].x:3);
  list := nil;
  for i := 1 to 4 do begin new(last); last^.key := i * i; last@.next := list; list := last end;
  shadow;
  new(handle); handle^ := list;
  while handle^ <> nil do begin write(handle^^.key:3); handle^ := handle^^.next end;
  writeln(ord(list = last):2, ord(nil = list):2)
end.

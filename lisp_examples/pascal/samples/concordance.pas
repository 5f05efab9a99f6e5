{ Counts the words of its input in a search tree, then merge-sorts them by frequency on files.
  Strings, var parameters, a procedure as a parameter, and files of records. }
program concordance(input, output);
const longest = 12;
type
  spelling = packed array [1..longest] of char;
  entry = record text: spelling; count: integer end;
  tree = ^node;
  node = record item: entry; before, after: tree end;
  tape = file of entry;
var
  words: tree;
  all, left, right: tape;
  total, run: integer;
  word: spelling;

function letter(c: char): boolean;
begin letter := c in ['a'..'z', 'A'..'Z'] end;

procedure readword(var word: spelling);
var letters: array [1..longest] of char; n: 0..longest; c: char;
begin
  for n := 1 to longest do letters[n] := ' ';
  n := 0;
  while letter(input^) do begin
    read(c);
    if c <= 'Z' then c := chr(ord(c) - ord('A') + ord('a'));
    if n < longest then begin n := n + 1; letters[n] := c end
  end;
  pack(letters, 1, word)
end;

procedure tally(var t: tree);
begin
  if t = nil then begin
    new(t);
    with t^, item do begin text := word; count := 1; before := nil; after := nil end
  end
  else if word < t^.item.text then tally(t^.before)
  else if word > t^.item.text then tally(t^.after)
  else t^.item.count := t^.item.count + 1
end;

procedure walk(t: tree; procedure visit(e: entry));
begin
  if t <> nil then begin walk(t^.before, visit); visit(t^.item); walk(t^.after, visit) end
end;

procedure keep(e: entry);
begin write(all, e); total := total + 1 end;

procedure move(var source, target: tape; var quota: integer);
begin
  target^ := source^; put(target); get(source);
  if eof(source) then quota := 0 else quota := quota - 1
end;

function quota(var t: tape): integer;
begin if eof(t) then quota := 0 else quota := run end;

procedure mergepass;
var a, b: integer;
begin
  reset(all); rewrite(left); rewrite(right);
  while not eof(all) do begin
    a := quota(all); while a > 0 do move(all, left, a);
    b := quota(all); while b > 0 do move(all, right, b)
  end;
  rewrite(all); reset(left); reset(right);
  while not eof(left) do begin
    a := quota(left); b := quota(right);
    while a + b > 0 do
      if a = 0 then move(right, all, b)
      else if b = 0 then move(left, all, a)
      else if left^.count >= right^.count then move(left, all, a)
      else move(right, all, b)
  end
end;

begin
  words := nil;
  while not eof do
    if letter(input^) then begin readword(word); tally(words) end else get(input);
  rewrite(all); total := 0;
  walk(words, keep);
  run := 1;
  while run < total do begin mergepass; run := 2 * run end;
  reset(all);
  while not eof(all) do begin writeln(all^.text, all^.count:3); get(all) end
end.

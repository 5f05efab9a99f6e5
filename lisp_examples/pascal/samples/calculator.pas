{ Reads an expression from each line, builds its tree, prints it in postfix, and evaluates it.
  Variant records, pointers, forward, and a goto out of nested routines. }
program calculator(input, output);
type
  kinds = (number, operation);
  tree = ^node;
  node = record
    case kind: kinds of
      number: (amount: integer);
      operation: (sign: char; left, right: tree)
  end;
  message = packed array [1..16] of char;

procedure calculate;
label 9;
var root: tree;

  procedure fail(why: message);
  begin
    writeln('error: ', why);
    goto 9
  end;

  function next: char;
  begin
    while (input^ = ' ') and not eoln do get(input);
    next := input^
  end;

  function sum: tree; forward;

  function factor: tree;
  var leaf: tree;
  begin
    if next = '(' then begin
      get(input);
      factor := sum;
      if next <> ')' then fail('")" is missing  ');
      get(input)
    end
    else if next in ['0'..'9'] then begin
      new(leaf, number);
      leaf^.kind := number;
      read(leaf^.amount);
      factor := leaf
    end
    else fail('no number here  ')
  end;

  function chain(function operand: tree; first, second: char): tree;
  var whole, joint: tree;
  begin
    whole := operand;
    while next in [first, second] do begin
      new(joint, operation);
      with joint^ do begin
        kind := operation;
        read(sign);
        left := whole;
        right := operand
      end;
      whole := joint
    end;
    chain := whole
  end;

  function product: tree;
  begin product := chain(factor, '*', '/') end;

  function sum;
  begin sum := chain(product, '+', '-') end;

  function evaluate(t: tree): integer;
  var a, b: integer;
  begin
    if t^.kind = number then begin
      write(t^.amount:1, ' ');
      evaluate := t^.amount;
      dispose(t, number)
    end
    else begin
      a := evaluate(t^.left);
      b := evaluate(t^.right);
      write(t^.sign, ' ');
      case t^.sign of
        '+': evaluate := a + b;
        '-': evaluate := a - b;
        '*': evaluate := a * b;
        '/': if b = 0 then fail('division by zero') else evaluate := a div b
      end;
      dispose(t, operation)
    end
  end;

  procedure show(answer: integer);
  begin writeln('= ', answer:1) end;

begin
  root := sum;
  show(evaluate(root));
9:
  readln
end;

begin
  while not eof do calculate
end.

//! The style, by example. The laws are held on generated programs, in `testing::properties`.

use super::format;
use crate::report::Sources;

fn formatted(text: &str) -> String {
    let mut sources = Sources::default();
    let file = sources.add("test.soft", text);
    format(&sources, file).unwrap_or_else(|errors| panic!("{errors:?}"))
}

#[track_caller]
fn becomes(before: &str, after: &str) {
    assert_eq!(formatted(before), after);
    stays(after);
}

#[track_caller]
fn stays(text: &str) {
    assert_eq!(formatted(text), text);
}

#[test]
fn spaces_are_made_regular() {
    becomes("def  f(x:Int)( a,b, ):Int=x+ - a*( - ) b 1", "def f (x : Int) (a, b) : Int = x + -a * (-) b 1\n");
    becomes(
        "def f x=case x of Some - 1->[ ]|_->[ 1,2, ]end",
        "def f x = case x of | Some -1 -> [] | _ -> [1, 2] end\n",
    );
    becomes("data T a=|A|B(List a)type F=Int->(Int,T a)", "data T a = A | B (List a)\ntype F = Int -> (Int, T a)\n");
    becomes("def f x = -  -x -1", "def f x = - -x - 1\n");
    becomes("\n\n", "");
}

#[test]
fn one_break_by_the_author_opens_the_whole_construct() {
    becomes(
        "def f x = case x of 0 -> 1\n| _ -> let y = 2 in\nif y > x then 1\nelse if x > 9 then 2 else 3 end",
        "\
def f x =
  case x of
  | 0 -> 1
  | _ ->
      let y = 2 in
      if y > x then 1
      else if x > 9 then 2
      else 3
  end
",
    );
    becomes("data T = A\n| B", "data T =\n  | A\n  | B\n");
    becomes("def t = [(1, 2),\n(3, 4)]", "def t = [\n  (1, 2),\n  (3, 4),\n]\n");
    becomes("def f xs = map (fun x ->\nx + 1) xs", "def f xs =\n  map\n    (fun x ->\n      x + 1) xs\n");
    stays("def f xs =\n  apply xs (fun x ->\n    x + 1)\n");
}

#[test]
fn a_long_line_breaks_at_its_loosest_operators() {
    let test = format!("{} + 1 < 2", "a".repeat(50));
    becomes(
        &format!("def f = {test} && {test} || {test} && b"),
        &format!("def f =\n  {test}\n  && {test}\n  || {test} && b\n"),
    );
    let numbers = formatted(&format!("def n = [{}]", "1000, ".repeat(30)));
    assert_eq!(numbers.lines().map(str::len).collect::<Vec<_>>(), [9, 115, 67, 1]);
}

#[test]
fn comments_and_blank_lines_stay_where_they_are() {
    stays(
        "\
-- The top.


-- Above.
@degree(1)
def f x =  -- after the sign
  case x of
  -- Nothing.
  | [] -> 0  -- none

  | _ -> 1
  end
def g = [
  1,  -- one
  -- no more
]

-- The end.
",
    );
    stays(&format!("def f = 1  -- {}\n", "long ".repeat(40).trim()));
}

#[test]
fn records_pipes_modules_and_patterns() {
    becomes(
        "import\"g.soft\"as G data U={name:String,age:G.Age,}@private def f{age=0x1F|1_000,name}(w @(a,_))={u with age=u.age+1,name}|>G.go",
        "\
import \"g.soft\" as G
data U = { name : String, age : G.Age }
@private
def f { age = 0x1F | 1_000, name } (w @ (a, _)) = { u with age = u.age + 1, name } |> G.go
",
    );
    becomes("def f xs = xs |> map g\n|> sum", "def f xs =\n  xs\n  |> map g\n  |> sum\n");
    becomes("data U = {\nname : String, type : Int }", "data U = {\n  name : String,\n  type : Int,\n}\n");
    becomes(
        "def f x = case x of\nA|B -> 1 | C -> 2 end",
        "def f x =\n  case x of\n  | A | B -> 1\n  | C -> 2\n  end\n",
    );
}

#[test]
fn attributes_of_local_functions() {
    becomes(
        "def f n=@calls( n+1 )@size(0)let go k=k in let@cost(n)h k=k in h",
        "def f n = @calls(n + 1) @size(0) let go k = k in let @cost(n) h k = k in h\n",
    );
    stays("def f n =\n  let m = n in\n  @calls(m)\n  let go k = go k in\n  go n\n");
}

#[test]
fn declared_shapes() {
    becomes(
        "@tag( \"type\" )data S=@rename(\"o\")Circle{r:Int=-1,@flatten type:Map String Int=Map.empty}|Dot",
        "@tag(\"type\")\ndata S = @rename(\"o\") Circle { r : Int = -1, @flatten type : Map String Int = Map.empty } | Dot\n",
    );
    stays(
        "\
data Pod = {
  @rename(\"apiVersion\")
  version : String = \"v1\",
  spec : Option {
    ports : Option (List {
      port : Int,
    }),
    limits : { cpu : Int = 1 } = {},
  },
}
def cpu (spec : Pod.spec) = spec.limits.cpu
",
    );
}

#[test]
fn options_decimals_and_values_in_strings() {
    becomes(
        r#"def f p=let?(a,b)=p?.spec?.x.y??g(- 1.5e-3)in Some"\(a  +1) -- \(g "\(b)")""#,
        "def f p = let? (a, b) = p?.spec?.x.y ?? g (-1.5e-3) in Some \"\\(a  +1) -- \\(g \"\\(b)\")\"\n",
    );
    stays("def f a =\n  let? x = a in\n  let y = x in\n  let? z = y in\n  Ok z\n");
}

#[test]
fn long_and_deep_texts_take_no_stack_and_little_room() {
    for (start, repeated) in
        [("", "let x = 1 in "), ("", "1 + "), ("", "fun x -> "), ("", "if a then b else "), ("f ", "x ")]
    {
        let text = format!("def f = {start}{}1", repeated.repeat(5_000));
        assert!(formatted(&text).len() < 20 * text.len(), "{repeated}");
    }
}

//! Lays out the few kinds of expression in a wiring module as rustfmt's defaults do.

/// The longest line.
const LINE: usize = 100;
/// The longest list or chain of calls that stays on one line.
const SHORT: usize = 60;
/// Elements up to this length fill the lines of an array, instead of taking one each.
const TINY: usize = 10;
const INDENT: &str = "    ";

pub fn array(elements: &[String]) -> String {
    array_within(SHORT, elements)
}

/// `function(&[..])`, where the brackets count towards the length of the argument.
pub fn call_with_slice(function: &str, elements: &[String]) -> String {
    format!("{function}(&{})", array_within(SHORT - "&[]".len(), elements))
}

fn array_within(width: usize, elements: &[String]) -> String {
    let joined = elements.join(", ");
    if joined.len() <= width {
        return format!("[{joined}]");
    }
    let fill = elements.iter().all(|element| element.len() <= TINY);
    let mut lines: Vec<String> = Vec::new();
    for element in elements {
        match lines.last_mut() {
            Some(line) if fill && line.len() + element.len() + " ,".len() < LINE => {
                *line += &format!(" {element},");
            }
            _ => lines.push(format!("{INDENT}{element},")),
        }
    }
    format!("[\n{}\n]", lines.join("\n"))
}

/// `receiver` and the methods that are called on it in turn.
pub fn chain(receiver: &str, calls: &[String]) -> String {
    let joined = |separator: &str| {
        calls.iter().fold(receiver.to_owned(), |chain, call| format!("{chain}{separator}{call}"))
    };
    if receiver.contains('\n') {
        joined("\n.")
    } else if calls.len() <= 1 || joined(".").len() <= SHORT {
        joined(".")
    } else {
        joined(&format!("\n{INDENT}."))
    }
}

/// Whether an expression can be an argument or an element without being laid out anew.
pub fn is_short(expression: &str) -> bool {
    expression.len() <= SHORT && !expression.contains('\n')
}

/// `declaration = value;`
pub fn definition(declaration: &str, value: &str) -> String {
    let definition = format!("{declaration} = {value};");
    if definition.len() <= LINE || value.contains('\n') {
        definition
    } else {
        format!("{declaration} =\n{INDENT}{value};")
    }
}

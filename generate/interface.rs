//! What the C header declares. It reads only the few forms that cbindgen writes, and fails on any other.

use std::fmt::{self, Display};

use super::Outcome;

/// A parameter, a field, or a function's name with its result.
pub struct Member {
    pub name: String,
    pub kind: String,
    pub is_const: bool,
    pub stars: usize,
    /// The length of an array, or 0.
    pub repeats: usize,
}

/// A function or a callback with its parameters.
pub struct Signature {
    pub head: Member,
    pub parameters: Vec<Member>,
}

/// Each list is in the header's order.
#[derive(Default)]
pub struct Interface {
    /// Names without `PROX_`, and values.
    pub constants: Vec<(String, String)>,
    /// Other names for integers.
    pub aliases: Vec<Member>,
    pub callbacks: Vec<Signature>,
    pub handles: Vec<String>,
    pub structs: Vec<(String, Vec<Member>)>,
    pub functions: Vec<Signature>,
}

impl Member {
    fn parse(text: &str) -> Outcome<Self> {
        let words = text.split([' ', '\n', '*', '[', ']']);
        let words: Vec<&str> =
            words.filter(|word| !["", "const", "struct"].contains(word)).collect();
        let (kind, name, repeats) = match words[..] {
            [kind, name] => (kind.into(), name.into(), 0),
            [kind, name, length] => (kind.into(), name.into(), length.parse()?),
            _ => return Err(format!("the header's `{text}` is not understood").into()),
        };
        let (is_const, stars) =
            (text.trim_start().starts_with("const "), text.matches('*').count());
        Ok(Self { name, kind, is_const, stars, repeats })
    }

    fn parse_all(text: &str, separator: char) -> Outcome<Vec<Self>> {
        let parts = text.split(separator).filter(|part| !["", "void"].contains(&part.trim()));
        parts.map(Self::parse).collect()
    }

    /// Its type in C, ready for a name to follow.
    pub fn c_type(&self) -> String {
        // What points to pointers to constants is a list that is only read.
        let stars = if self.is_const {
            vec!["*"; self.stars].join("const ")
        } else {
            "*".repeat(self.stars)
        };
        format!("{}{} {stars}", if self.is_const { "const " } else { "" }, self.kind)
    }
}

impl Display for Member {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}{}", self.c_type(), self.name)
    }
}

impl Signature {
    fn parse(text: &str) -> Outcome<Self> {
        let (head, rest) =
            text.split_once('(').ok_or_else(|| format!("the header's `{text}` is no function"))?;
        Ok(Self {
            head: Member::parse(head)?,
            parameters: Member::parse_all(rest.trim_end_matches(')'), ',')?,
        })
    }
}

impl Interface {
    pub fn parse(header: &str) -> Outcome<Self> {
        let (mut interface, mut statement) = (Self::default(), String::new());
        for line in header.lines().map(str::trim) {
            let constant = line.strip_prefix("#define PROX_").and_then(|rest| rest.split_once(' '));
            interface.constants.extend(constant.map(|(name, value)| (name.into(), value.into())));
            // Comments, directives, and the braces of `extern "C"`.
            if line.starts_with(['/', '*', '#']) || line.starts_with("extern") || line == "}" {
                continue;
            }
            statement.extend([" ", line]);
            if line.ends_with(';') && statement.contains('{') == statement.contains('}') {
                interface.add(std::mem::take(&mut statement).trim().trim_end_matches(';'))?;
            }
        }
        Ok(interface)
    }

    fn add(&mut self, statement: &str) -> Outcome<()> {
        let Some(definition) = statement.strip_prefix("typedef ") else {
            self.functions.push(Signature::parse(statement)?);
            return Ok(());
        };
        if let Some((body, name)) =
            definition.split_once('{').and_then(|(_, rest)| rest.split_once('}'))
        {
            self.structs.push((name.trim().into(), Member::parse_all(body, ';')?));
        } else if definition.starts_with("struct ") {
            self.handles.push(Member::parse(definition)?.name);
        } else if definition.contains("(*") {
            self.callbacks
                .push(Signature::parse(&definition.replacen("(*", "", 1).replacen(')', "", 1))?);
        } else {
            self.aliases.push(Member::parse(definition)?);
        }
        Ok(())
    }
}

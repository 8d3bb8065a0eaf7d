//! Which format a file has, and what its variables and characteristic are.

use num_bigint::BigUint;
use num_traits::Zero;
use rustc_hash::FxHashSet;
use slp_core::is_prime;

use crate::error::{Fault, Span, quote};
use crate::lexer::{Kind, Lexer, Token, hexadecimal};
use crate::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    /// Variables, a characteristic, then statements between commas.
    Declared,
    /// This many equations, each ended by a semicolon.
    Phcpack(usize),
    /// Statements alone, one a line.
    Bare,
}

pub(crate) struct Header<'a> {
    pub format: Format,
    pub variables: Vec<&'a str>,
    pub characteristic: BigUint,
}

impl<'a> Header<'a> {
    pub fn given(variables: &'a [String], characteristic: &BigUint) -> Self {
        let variables = variables.iter().map(String::as_str).collect();
        Self { format: Format::Declared, variables, characteristic: characteristic.clone() }
    }

    /// Leaves the lexer before the first statement.
    pub fn read(lexer: &mut Lexer<'a>) -> Result<Self, Fault> {
        let first = lexer.peek();
        if first.kind == Kind::End {
            return Err(Fault::new(first.span, "the input is empty"));
        }
        if let Some(header) = phcpack(lexer)? {
            return Ok(header);
        }
        match declared(lexer)? {
            Some(header) => Ok(header),
            None => bare(lexer.clone()),
        }
    }
}

/// Distinct names, in order of first appearance.
#[derive(Default)]
struct Names<'a> {
    ordered: Vec<(&'a str, Span)>,
    seen: FxHashSet<&'a str>,
}

impl<'a> Names<'a> {
    /// Takes a name that is not declared. Other programs write a product as `x.y`.
    fn infer(&mut self, name: &'a str, span: Span) -> Result<(), Fault> {
        if name.contains('.') {
            return Err(Fault::new(span, format!("{} is not declared", quote(name))).help(
                "a product needs `*`; list a variable with a `.` in its name on a first line",
            ));
        }
        self.insert(name, span).map(drop)
    }

    /// Whether the name is new.
    fn insert(&mut self, name: &'a str, span: Span) -> Result<bool, Fault> {
        let is_new = self.seen.insert(name);
        self.ordered.extend(is_new.then_some((name, span)));
        if self.ordered.len() > limits::VARIABLES {
            let message = format!("the file exceeds the limit of {} variables", limits::VARIABLES);
            return Err(Fault::limit(span, message));
        }
        Ok(is_new)
    }

    fn header(self, format: Format, characteristic: BigUint) -> Header<'a> {
        let variables = self.ordered.into_iter().map(|(name, _)| name).collect();
        Header { format, variables, characteristic }
    }
}

fn is_integer(token: Token, text: &str) -> bool {
    token.kind == Kind::Number && token.span.of(text).bytes().all(|byte| byte.is_ascii_digit())
}

fn is_characteristic(token: Token, text: &str) -> bool {
    is_integer(token, text) || hexadecimal(token.span.of(text)).is_some()
}

fn phcpack<'a>(lexer: &mut Lexer<'a>) -> Result<Option<Header<'a>>, Fault> {
    let (text, mut ahead) = (lexer.text, lexer.clone());
    let equations = ahead.next_token();
    let unknowns = ahead.peek().indent.is_none().then(|| ahead.next_token());
    if !is_integer(equations, text)
        || unknowns.is_some_and(|token| !is_integer(token, text) || ahead.peek().indent.is_none())
    {
        return Ok(None);
    }
    *lexer = ahead.clone();
    let number = |token: Token| token.span.of(text).parse().unwrap_or(usize::MAX);
    let (count, mut found, mut names) = (number(equations), 0, Names::default());
    while found < count || count == 0 {
        let token = ahead.next_token();
        match (token.kind, token.span.of(text)) {
            (Kind::Semicolon, _) => found += 1,
            (Kind::Name, "i" | "I") => {
                return Err(Fault::new(token.span, "complex coefficients are not supported").help(
                    "adjoin i as one more unknown: rename it `j`, add the equation `j^2 + 1;` and \
                     raise the count on the first line; the solutions with j = i are yours",
                ));
            }
            (Kind::Name, name) => names.infer(name, token.span)?,
            (Kind::End, _) => {
                let message = format!(
                    "the first line announces {} equations, but the file has {found} ending in `;`",
                    quote(equations.span.of(text))
                );
                return Err(Fault::new(equations.span, message).help(
                    "a file that starts with a number is read in PHCpack's format; in msolve's, \
                     the variables come before the characteristic",
                ));
            }
            _ => {}
        }
    }
    if let Some(token) = unknowns.filter(|&token| number(token) != names.ordered.len()) {
        let message = format!("the equations have {} unknowns", names.ordered.len());
        return Err(Fault::new(token.span, message));
    }
    Ok(Some(names.header(Format::Phcpack(count), BigUint::zero())))
}

fn declared<'a>(lexer: &mut Lexer<'a>) -> Result<Option<Header<'a>>, Fault> {
    let (text, mut ahead) = (lexer.text, lexer.clone());
    let (mut names, mut repeated) = (Names::default(), None);
    let mut token = ahead.next_token();
    while token.kind == Kind::Name {
        if !names.insert(token.span.of(text), token.span)? {
            repeated = repeated.or(Some(token.span));
        }
        token = ahead.next_token();
        if matches!(token.kind, Kind::Comma | Kind::Semicolon) {
            token = ahead.next_token();
        } else if token.indent.is_some() {
            break;
        }
    }
    if names.ordered.is_empty() || token.indent.is_none() {
        return spoiled_declaration(lexer.clone(), token).map_or(Ok(None), Err);
    }
    if let Some(span) = repeated {
        return Err(Fault::new(span, format!("{} is declared twice", quote(span.of(text)))));
    }
    if matches!(ahead.peek().kind, Kind::Comma | Kind::Semicolon) {
        ahead.next_token();
    }
    if !is_characteristic(token, text) || ahead.peek().indent.is_none() {
        let message = "expected the characteristic, alone on its line: 0 or a prime, in digits";
        return Err(Fault::new(token.span, message).help(
            "write a prime out, in decimal or like `0x1F`; if the first line is an equation and not \
             a list of variables, end it with `= 0`",
        ));
    }
    *lexer = ahead;
    Ok(Some(names.header(Format::Declared, characteristic(token.span, text)?)))
}

/// A second line with only a number is a characteristic, so the first line is no equation.
fn spoiled_declaration(mut lexer: Lexer<'_>, culprit: Token) -> Option<Fault> {
    let mut has_relation = lexer.next_token().kind == Kind::End;
    let mut last = Kind::Name;
    while lexer.peek().indent.is_none() {
        last = lexer.next_token().kind;
        has_relation |= matches!(last, Kind::Equal | Kind::NotEqual | Kind::Define);
    }
    let is_header = !has_relation
        && matches!(last, Kind::Name | Kind::Number | Kind::Stray | Kind::CloseList)
        && is_characteristic(lexer.next_token(), lexer.text)
        && lexer.peek().indent.is_some();
    is_header.then(|| {
        let found = quote(culprit.span.of(lexer.text));
        Fault::new(culprit.span, format!("expected the name of a variable, found {found}"))
            .help("the next line is a characteristic, so this one lists variables: `x, y, z`")
    })
}

fn characteristic(span: Span, text: &str) -> Result<BigUint, Fault> {
    let digits = span.of(text);
    let value = Some(digits)
        .filter(|digits| digits.len() as u64 <= limits::CHARACTERISTIC_BITS)
        .and_then(|digits| match hexadecimal(digits) {
            Some(digits) => BigUint::parse_bytes(digits.as_bytes(), 16),
            None => digits.parse().ok(),
        })
        .filter(|value| value.bits() <= limits::CHARACTERISTIC_BITS)
        .ok_or_else(|| {
            let bound = limits::CHARACTERISTIC_BITS;
            Fault::limit(span, format!("the characteristic exceeds the limit of {bound} bits"))
        })?;
    if value.is_zero() || is_prime(&value) {
        return Ok(value);
    }
    Err(Fault::new(span, format!("the characteristic {} is not a prime", quote(digits)))
        .help("write 0 for the rationals, or a prime p for the field with p elements"))
}

fn bare(mut lexer: Lexer<'_>) -> Result<Header<'_>, Fault> {
    let (text, mut names, mut defined) = (lexer.text, Names::default(), FxHashSet::default());
    let (mut token, mut has_operators) = (lexer.next_token(), false);
    while token.kind != Kind::End && defined.len() <= limits::GATES {
        let (name, next) = (token.span.of(text), lexer.next_token());
        match (token.kind, next.kind) {
            (Kind::Name, Kind::Define) => drop(defined.insert(name)),
            (Kind::Name, Kind::Open) if next.indent.is_none() => {}
            (Kind::Name, _) if !defined.contains(name) => names.infer(name, token.span)?,
            _ => {}
        }
        has_operators |= matches!(token.kind, Kind::Times | Kind::Power | Kind::Superscript);
        token = next;
    }
    for &(name, span) in &names.ordered {
        if defined.contains(name) {
            return Err(Fault::new(span, format!("{} is used before it is defined", quote(name))));
        }
        let is_known = |factor: &str| names.seen.contains(factor);
        // Singular prints `x^2*y` as `x2y`, with no operator of either kind.
        let power = || as_power(name, is_known).filter(|_| !has_operators);
        if let Some(product) = as_product(name, is_known).or_else(power) {
            let message = format!("{} could be one variable or a product", quote(name));
            return Err(Fault::new(span, message).help(format!(
                "write {product}, or start the file with a line of variables and a line with `0`"
            )));
        }
    }
    names.ordered.sort_by_cached_key(|&(name, _)| (natural_key(name), name));
    Ok(names.header(Format::Bare, BigUint::zero()))
}

/// `x*y1`, quoted, for `xy1`, if both factors are known.
pub(crate) fn as_product(name: &str, is_known: impl Fn(&str) -> bool) -> Option<String> {
    let cuts = name.match_indices(char::is_alphabetic).map(|(cut, _)| cut).filter(|&cut| cut > 0);
    let mut start = 0;
    let factors = cuts.chain([name.len()]).map(|end| {
        let factor = &name[std::mem::replace(&mut start, end)..end];
        is_known(factor).then_some(factor)
    });
    let factors: Vec<_> = factors.collect::<Option<_>>()?;
    (factors.len() > 1).then(|| quote(&factors.join("*")))
}

/// `x^2`, quoted, for `x2`, if `x` is known and does not start a numbered family.
pub(crate) fn as_power(name: &str, is_known: impl Fn(&str) -> bool) -> Option<String> {
    let (base, digits) = name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let is_family = || ["0", "1"].iter().any(|index| is_known(&format!("{base}{index}")));
    (!digits.is_empty() && is_known(base) && !is_family())
        .then(|| quote(&format!("{base}^{digits}")))
}

/// Sorts `x2` before `x10`: each run of digits is preceded by its length.
fn natural_key(name: &str) -> Vec<u32> {
    let plain = |c: char| match c {
        '₀'..='₉' => u32::from(c) - u32::from('₀') + u32::from('0'),
        _ => c.into(),
    };
    let is_digit = |code: u32| char::from_u32(code).is_some_and(|c| c.is_ascii_digit());
    let codes: Vec<u32> = name.chars().map(plain).collect();
    let mut key = Vec::new();
    for mut run in codes.chunk_by(|&a, &b| is_digit(a) == is_digit(b)) {
        if is_digit(run[0]) {
            run = &run[run.iter().take_while(|&&code| code == u32::from('0')).count()..];
            key.extend([u32::from('0'), run.len() as u32]);
        }
        key.extend(run);
    }
    key
}

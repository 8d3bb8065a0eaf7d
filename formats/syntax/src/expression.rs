//! Expressions, read with an explicit stack so that deep nesting needs no recursion.

use dashu_ratio::RBig;
use rustc_hash::FxHashMap;
use slp_core::Node;

use crate::error::{Fault, Span, quote};
use crate::header::{Format, Header, as_power, as_product};
use crate::lexer::{Kind, Lexer, SUPERSCRIPT_DIGITS, Token, hexadecimal};
use crate::limits;
use crate::recorder::{Operation, Recorder, Refusal, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    System,
    /// May select.
    Circuit,
    /// May not divide by an unknown.
    Polynomial,
}

pub(crate) struct Parser<'a> {
    pub lexer: Lexer<'a>,
    /// The next token to be used.
    pub token: Token,
    pub previous: Token,
    pub format: Format,
    pub purpose: Purpose,
    pub recorder: Recorder,
    pub names: FxHashMap<&'a str, Node>,
    /// The indentation of the line on which the current statement starts.
    pub statement_indent: usize,
    /// The first line that goes on a statement but looks like the start of another.
    pub doubtful_line: Option<Span>,
    /// Whether a comma or a semicolon has ended a statement.
    pub has_separators: bool,
    /// The first line of a bare list that was taken for a new statement and starts with a sign.
    pub signed_line: Option<Span>,
}

/// What waits for the current factor, inside one pair of parentheses.
#[derive(Default)]
struct Level {
    sum: Option<(Value, Operation)>,
    product: Option<(Value, Operation)>,
    is_negated: bool,
    opening: Span,
    /// The arguments so far, if these are the parentheses of `ifzero`.
    arguments: Option<Vec<Value>>,
}

impl<'a> Parser<'a> {
    pub fn new(mut lexer: Lexer<'a>, header: &Header<'a>, purpose: Purpose) -> Self {
        let recorder = Recorder::new(header.variables.len(), &header.characteristic);
        let token = lexer.next_token();
        Self {
            lexer,
            token,
            previous: token,
            format: header.format,
            purpose,
            names: header.variables.iter().copied().zip(recorder.inputs()).collect(),
            recorder,
            statement_indent: 0,
            doubtful_line: None,
            has_separators: false,
            signed_line: None,
        }
    }

    pub fn advance(&mut self) -> Token {
        self.previous = std::mem::replace(&mut self.token, self.lexer.next_token());
        self.previous
    }

    pub fn eat(&mut self, kind: Kind) -> bool {
        (self.token.kind == kind).then(|| self.advance()).is_some()
    }

    pub fn text(&self, span: Span) -> &'a str {
        span.of(self.lexer.text)
    }

    /// Whether no space comes before the next token.
    pub fn is_attached(&self) -> bool {
        self.previous.span.end == self.token.span.start
    }

    pub fn node(&mut self, value: Value, span: Span) -> Result<Node, Fault> {
        self.record(span, |recorder| recorder.statement(value))
    }

    pub fn record<T>(
        &mut self,
        span: Span,
        action: impl FnOnce(&mut Recorder) -> Result<T, Refusal>,
    ) -> Result<T, Fault> {
        let result = action(&mut self.recorder);
        if self.purpose == Purpose::Polynomial && !self.recorder.divisors.is_empty() {
            return Err(Fault::new(span, "a polynomial cannot divide by an unknown"));
        }
        result.map_err(|refusal| self.recorder.explain(refusal, span))
    }

    /// Reads up to the first token that cannot go on the expression.
    pub fn expression(&mut self) -> Result<Value, Fault> {
        let (mut level, mut outer) = (Level::default(), Vec::new());
        loop {
            let mut start = self.token.span;
            let mut value = self.operand(&mut level, &mut outer, &mut start)?;
            loop {
                value = self.raise(value, start)?;
                let Some(total) = self.combine(value, start, &mut level, outer.is_empty())? else {
                    break;
                };
                if outer.is_empty() {
                    return Ok(total);
                }
                let Some(closed) = self.close(total, &mut level)? else { break };
                (value, start) = (closed, level.opening);
                level = outer.pop().unwrap_or_default();
            }
        }
    }

    /// Reads signs and opening parentheses, then a number or a name, whose place goes in `start`.
    fn operand(
        &mut self,
        level: &mut Level,
        outer: &mut Vec<Level>,
        start: &mut Span,
    ) -> Result<Value, Fault> {
        loop {
            let Token { kind, span, .. } = self.token;
            if !matches!(kind, Kind::Plus | Kind::Minus | Kind::Open | Kind::Number | Kind::Name) {
                return Err(self.unexpected("a number, a name or `(`"));
            }
            self.advance();
            *start = span;
            let is_call = self.token.kind == Kind::Open && self.token.indent.is_none();
            let arguments = match kind {
                Kind::Number => return self.number(span),
                Kind::Name if !is_call => return self.name(span),
                Kind::Name => Some(self.call(span)?),
                Kind::Open => None,
                _ => {
                    level.is_negated ^= kind == Kind::Minus;
                    continue;
                }
            };
            if outer.len() == limits::NESTING {
                let message = format!("parentheses nest past the limit of {}", limits::NESTING);
                return Err(Fault::limit(span, message));
            }
            let inner = Level { opening: span, arguments, ..Level::default() };
            outer.push(std::mem::replace(level, inner));
        }
    }

    fn number(&mut self, span: Span) -> Result<Value, Fault> {
        let text = self.text(span);
        if hexadecimal(text).is_some() && self.names.contains_key(&text[1..]) {
            let name = quote(&text[1..]);
            return Err(Fault::new(
                span,
                format!("{} could be a number or involve {name}", quote(text)),
            )
            .help(format!("put `*` before {name}, or write the number in decimal")));
        }
        let exponent = text.find(['e', 'E']).filter(|_| hexadecimal(text).is_none());
        let exponent = exponent.map(|cut| &text[cut..]);
        let name = exponent.and_then(|exponent| exponent.split(['+', '-', '−']).next());
        let suffix = if self.is_attached() { self.text(self.token.span) } else { "" };
        if suffix.starts_with('_') && !suffix.contains(char::is_alphabetic) {
            return Err(Fault::new(self.token.span, "this could be more digits or a factor")
                .help("write a number without `_`, and a product with `*`"));
        }
        let digits = suffix.strip_prefix(['x', 'X', 'b', 'B', 'o', 'O']).unwrap_or_default();
        if text == "0" && digits.starts_with(|c: char| c.is_ascii_digit()) {
            return Err(Fault::new(
                span.to(self.token.span),
                "this could be a number or a product",
            )
            .help("write a number in decimal or like `0x1F`, and a product with `*`"));
        }
        if let Format::Phcpack(_) = self.format {
            if suffix.starts_with(['d', 'D']) {
                return Err(Fault::new(self.token.span, "this could be an exponent or a factor")
                    .help("write an exponent with `E`, and a product with `*`"));
            }
        } else if let Some(name) = name.filter(|name| self.names.contains_key(name)) {
            let (text, name) = (quote(text), quote(name));
            return Err(Fault::new(span, format!("{text} could be a number or involve {name}"))
                .help(format!("put `*` before {name}, or write the number with `*10^`")));
        }
        self.record(span, |recorder| recorder.literal(text))
    }

    fn name(&mut self, span: Span) -> Result<Value, Fault> {
        let name = self.text(span);
        if let Some(&node) = self.names.get(name) {
            return self.record(span, |recorder| recorder.value(node));
        }
        let is_known = |factor: &str| self.names.contains_key(factor);
        let help = match as_product(name, is_known).or_else(|| as_power(name, is_known)) {
            Some(product) => format!("a product is written {product}"),
            None if matches!(name, "i" | "I") => {
                format!("to adjoin √-1, declare `{name}` and add the equation `{name}^2 + 1`")
            }
            None if self.purpose == Purpose::Polynomial => "use the system's variables".into(),
            None => "declare it on the first line, or define it earlier with `:=`".into(),
        };
        Err(Fault::new(span, format!("unknown name {}", quote(name))).help(help))
    }

    /// Takes the parenthesis after a name.
    fn call(&mut self, span: Span) -> Result<Vec<Value>, Fault> {
        let name = self.text(span);
        if name == "ifzero" && self.purpose == Purpose::Circuit {
            self.advance();
            return Ok(Vec::new());
        }
        Err(Fault::new(span, format!("{} is not a function of polynomials", quote(name))).help(
            match name {
                "ifzero" => "only a circuit file may select",
                "sqrt" => "add an unknown `r` for the root, with an equation such as `r^2 = 2`",
                "sin" | "cos" | "tan" => "use unknowns `s` and `c`, with `s^2 + c^2 = 1`",
                _ => "for a product, put `*` before the parenthesis",
            },
        ))
    }

    /// Applies an exponent, if one follows.
    fn raise(&mut self, base: Value, start: Span) -> Result<Value, Fault> {
        let Some((is_negative, digits, span)) = self.exponent()? else { return Ok(base) };
        let exponent =
            digits.filter(|&exponent| exponent <= limits::EXPONENT).ok_or_else(|| {
                Fault::limit(
                    span,
                    format!("this exponent exceeds the limit of {}", limits::EXPONENT),
                )
            })?;
        if matches!(self.token.kind, Kind::Power | Kind::Superscript) {
            return Err(Fault::new(self.token.span, "a power of a power is ambiguous")
                .help("write `(x^2)^3`, or one exponent"));
        }
        self.record(start.to(self.previous.span), |recorder| {
            let power = recorder.power(base, exponent)?;
            if is_negative {
                recorder.apply(Operation::Divide, Value::Constant(RBig::ONE), power)
            } else {
                Ok(power)
            }
        })
    }

    /// An exponent's sign, its size unless that overflows, and its place.
    fn exponent(&mut self) -> Result<Option<(bool, Option<u64>, Span)>, Fault> {
        let first = self.token.span;
        let not_whole = |span| {
            Fault::new(span, "an exponent must be a whole number, in digits")
                .help("for a root, add an unknown `r` and an equation such as `r^2 = x`")
        };
        if self.eat(Kind::Superscript) {
            let digits = self.text(first).trim_start_matches('⁻');
            if digits.is_empty() {
                return Err(not_whole(first));
            }
            let size = digits.chars().try_fold(0u64, |size, c| {
                let digit = SUPERSCRIPT_DIGITS.iter().position(|&digit| digit == c)?;
                size.checked_mul(10)?.checked_add(digit as u64)
            });
            return Ok(Some((self.text(first) != digits, size, first)));
        }
        if !self.eat(Kind::Power) {
            return Ok(None);
        }
        let closing = [(Kind::Open, Kind::Close), (Kind::OpenList, Kind::CloseList)]
            .into_iter()
            .find_map(|(opening, closing)| self.eat(opening).then_some(closing));
        let is_negative = !self.eat(Kind::Plus) && self.eat(Kind::Minus);
        let span = self.advance().span;
        let (whole, fraction) = self.text(span).split_once('.').unwrap_or((self.text(span), ""));
        if whole.is_empty()
            || !whole.bytes().all(|byte| byte.is_ascii_digit())
            || fraction.bytes().any(|byte| byte != b'0')
        {
            return Err(not_whole(span));
        }
        if closing.is_some_and(|closing| !self.eat(closing)) {
            return Err(not_whole(self.token.span));
        }
        Ok(Some((is_negative, whole.parse().ok(), span)))
    }

    /// Hands a factor to its level. Gives the level's total, unless an operator follows.
    fn combine(
        &mut self,
        mut value: Value,
        start: Span,
        level: &mut Level,
        is_outermost: bool,
    ) -> Result<Option<Value>, Fault> {
        let span = start.to(self.previous.span);
        if std::mem::take(&mut level.is_negated) {
            value = self.recorder.negate(value);
        }
        let is_juxtaposed = matches!(self.token.kind, Kind::Name | Kind::Open)
            && self.previous.kind != Kind::Name
            && self.is_attached();
        if let Some((left, operation)) = level.product.take() {
            if is_juxtaposed && operation == Operation::Divide {
                return Err(Fault::new(self.token.span, "this factor could multiply or divide")
                    .help("write `1/2*x` or `1/(2*x)`"));
            }
            value = self.record(span, |recorder| recorder.apply(operation, left, value))?;
        }
        if is_juxtaposed || self.eat(Kind::Times) {
            level.product = Some((value, Operation::Multiply));
            return Ok(None);
        }
        if self.eat(Kind::Divide) {
            level.product = Some((value, Operation::Divide));
            return Ok(None);
        }
        if let Some((left, operation)) = level.sum.take() {
            value = self.record(span, |recorder| recorder.apply(operation, left, value))?;
        }
        let operation = match self.token.kind {
            Kind::Plus => Operation::Add,
            Kind::Minus => Operation::Subtract,
            _ => return Ok(Some(value)),
        };
        if is_outermost && self.sign_starts_statement()? {
            return Ok(Some(value));
        }
        self.advance();
        level.sum = Some((value, operation));
        Ok(None)
    }

    /// Ends a level. Gives its value, unless another argument follows.
    fn close(&mut self, total: Value, level: &mut Level) -> Result<Option<Value>, Fault> {
        if let Some(arguments) = &mut level.arguments
            && self.eat(Kind::Comma)
            && arguments.len() < 2
        {
            arguments.push(total);
            return Ok(None);
        }
        let arity = || Fault::new(level.opening, "`ifzero` takes three arguments: test, a, b");
        if self.previous.kind == Kind::Comma {
            return Err(arity());
        }
        if matches!(self.token.kind, Kind::End | Kind::Comma | Kind::Semicolon | Kind::Equal) {
            let fault = Fault::new(level.opening, "this parenthesis is not closed");
            return Err(self.decimal_comma().unwrap_or(fault));
        }
        if !self.eat(Kind::Close) {
            return Err(self.unexpected("an operator or `)`"));
        }
        let Some(mut arguments) = level.arguments.take() else { return Ok(Some(total)) };
        arguments.push(total);
        let arguments = arguments.try_into().map_err(|_| arity())?;
        self.record(level.opening, |recorder| recorder.select(arguments)).map(Some)
    }

    /// The fault of meeting the next token in place of something else.
    pub fn unexpected(&self, expected: &str) -> Fault {
        let Token { kind, span, .. } = self.token;
        let text = self.text(span);
        let found = match text.chars().next() {
            None => "the end of the input".into(),
            Some(char::REPLACEMENT_CHARACTER) => {
                return Fault::new(span, "this character is not valid UTF-8")
                    .help("save the file as UTF-8, or use ASCII outside comments");
            }
            Some(c) if kind == Kind::Stray && !c.is_ascii_graphic() => {
                format!("{} (U+{:04X})", quote(text), u32::from(c))
            }
            Some(_) => quote(text),
        };
        let fault = Fault::new(span, format!("expected {expected}, found {found}"));
        match (kind, text) {
            (_, "mod") => fault.help(
                "for a prime field, start with a line of variables and a line with the prime",
            ),
            (Kind::Name | Kind::Number | Kind::Open, _) => fault.help("a product needs `*`"),
            (_, "<" | ">" | "≤" | "≥") => {
                fault.help("inequalities are not supported, only `=` and `!=`")
            }
            (_, "%" | "/") => fault.help("a comment starts with `#`"),
            _ => fault,
        }
    }
}

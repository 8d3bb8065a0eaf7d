//! Definitions, equations and inequations, and where each of them ends.

use rustc_hash::FxHashSet;
use slp_core::{Node, Tape};

use crate::error::{Fault, Span, quote};
use crate::expression::{Parser, Purpose};
use crate::header::Format;
use crate::lexer::Kind;
use crate::recorder::Operation;

#[derive(Default)]
struct Outputs {
    equations: Vec<Node>,
    inequations: Vec<Node>,
}

/// The tape of all statements, and how many of its outputs are equations.
pub(crate) fn read(mut parser: Parser<'_>) -> Result<(Tape, usize), Fault> {
    let variable_count = parser.names.len();
    let mut outputs = Outputs::default();
    match parser.format {
        Format::Phcpack(count) => parser.counted_statements(count, &mut outputs)?,
        Format::Declared | Format::Bare => parser.listed_statements(&mut outputs)?,
    }
    let Outputs { equations: mut nodes, inequations } = outputs;
    let equation_count = nodes.len();
    let has_surplus = parser.purpose == Purpose::System && equation_count > variable_count;
    if let Some(span) = parser.signed_line.filter(|_| parser.has_separators || has_surplus) {
        return Err(ambiguous_line(span));
    }
    if parser.purpose == Purpose::System {
        if let Some(span) = parser.doubtful_line.filter(|_| equation_count < variable_count) {
            return Err(ambiguous_line(span));
        }
        let mut seen = FxHashSet::default();
        let divisors = parser.recorder.divisors.iter().copied();
        nodes.extend(inequations.into_iter().chain(divisors).filter(|&node| seen.insert(node)));
    }
    Ok((parser.recorder.tape(&nodes), equation_count))
}

fn ambiguous_line(span: Span) -> Fault {
    Fault::new(span, "this line could start an equation or go on with the one before")
        .help("end the line before with a comma, or move the sign to the end of that line")
}

impl Parser<'_> {
    fn counted_statements(&mut self, count: usize, outputs: &mut Outputs) -> Result<(), Fault> {
        for _ in 0..count {
            self.statement(outputs)?;
            if !self.eat(Kind::Semicolon) {
                return Err(self.unfinished("`;`"));
            }
        }
        Ok(())
    }

    fn listed_statements(&mut self, outputs: &mut Outputs) -> Result<(), Fault> {
        let last = if self.eat(Kind::OpenList) { Kind::CloseList } else { Kind::End };
        while self.token.kind != last {
            self.statement(outputs)?;
            if let Some(fault) = self.decimal_comma().filter(|_| self.purpose == Purpose::System) {
                return Err(fault);
            }
            if self.eat(Kind::Comma) || self.eat(Kind::Semicolon) {
                self.has_separators = true;
            } else if self.token.kind != last
                && (self.format != Format::Bare || self.token.indent.is_none())
            {
                return Err(self.unfinished("a comma"));
            }
        }
        if self.eat(Kind::CloseList) {
            self.eat(Kind::Semicolon);
        }
        match self.token.kind {
            Kind::End => Ok(()),
            _ => Err(self.unexpected("nothing after the list")),
        }
    }

    fn statement(&mut self, outputs: &mut Outputs) -> Result<(), Fault> {
        let first = self.token;
        self.statement_indent = first.indent.unwrap_or(self.statement_indent);
        if first.kind == Kind::Name && self.lexer.peek().kind == Kind::Define {
            return self.definition();
        }
        let mut value = self.expression()?;
        let relation = self.token;
        if self.eat(Kind::Equal) || self.eat(Kind::NotEqual) {
            let right = self.expression()?;
            value = self.record(relation.span, |recorder| {
                recorder.apply(Operation::Subtract, value, right)
            })?;
        }
        let node = self.node(value, first.span)?;
        if relation.kind == Kind::NotEqual && self.purpose == Purpose::System {
            outputs.inequations.push(node);
        } else {
            outputs.equations.push(node);
        }
        Ok(())
    }

    fn definition(&mut self) -> Result<(), Fault> {
        let span = self.advance().span;
        let name = self.text(span);
        if self.names.contains_key(name) {
            return Err(Fault::new(span, format!("the name {} is already taken", quote(name)))
                .help("`:=` names a new value; an equation is written with `=`"));
        }
        self.advance();
        let value = self.expression()?;
        let node = self.node(value, span)?;
        self.names.insert(name, node);
        Ok(())
    }

    /// Decides about a `+` or `-` after a complete expression, outside all parentheses.
    pub(crate) fn sign_starts_statement(&mut self) -> Result<bool, Fault> {
        let Some(indent) = self.token.indent else { return Ok(false) };
        let span = self.token.span;
        let looks_new = self.token.kind == Kind::Minus
            && indent <= self.statement_indent
            && self.lexer.peek().span.start == span.end;
        match self.format {
            Format::Bare if !looks_new => return Err(ambiguous_line(span)),
            Format::Bare => _ = self.signed_line.get_or_insert(span),
            Format::Declared if looks_new => _ = self.doubtful_line.get_or_insert(span),
            _ => {}
        }
        Ok(self.format == Format::Bare)
    }

    /// The fault in `0,5`, if the next token is such a comma.
    pub(crate) fn decimal_comma(&self) -> Option<Fault> {
        if self.token.kind != Kind::Comma || self.previous.kind != Kind::Number {
            return None;
        }
        let (left, right) = (self.previous.span, self.lexer.peek());
        let before = self.lexer.text[..left.start].trim_end();
        let is_ambiguous = right.kind == Kind::Number
            && left.end + 1 == right.span.start
            && !(before.ends_with('^') || before.ends_with("**"));
        is_ambiguous.then(|| {
            let span = left.to(right.span);
            Fault::new(span, format!("{} could be one number or two", quote(self.text(span))))
                .help("write decimals with a point, and put a space after a separating comma")
        })
    }

    /// The fault of a statement that the next token can neither go on nor end.
    fn unfinished(&self, separator: &str) -> Fault {
        let (token, end) = (self.token, self.previous.span.end);
        match token.kind {
            Kind::Name | Kind::Number | Kind::Open if token.indent.is_some() => {
                let message = format!("{separator} is missing at the end of this line");
                Fault::new(Span { start: end, end }, message)
                    .help("to go on with a product on the next line, end this one with `*`")
            }
            Kind::Equal | Kind::NotEqual => {
                Fault::new(token.span, "a statement has at most one `=`, `!=` or `:=`")
                    .help(format!("put {separator} between two statements"))
            }
            Kind::Close => Fault::new(token.span, "this parenthesis closes nothing"),
            _ => self.unexpected(&format!("an operator or {separator}")),
        }
    }
}

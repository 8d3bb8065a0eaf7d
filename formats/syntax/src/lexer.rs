//! From text to tokens, one at a time.

use crate::error::{Span, is_line_end};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Name,
    Number,
    /// An exponent in raised digits, perhaps with a raised sign.
    Superscript,
    Plus,
    Minus,
    Times,
    Divide,
    Power,
    Open,
    Close,
    OpenList,
    CloseList,
    Comma,
    Semicolon,
    Equal,
    NotEqual,
    Define,
    /// A character with no meaning.
    Stray,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub span: Span,
    /// If the token is the first of its line, how many characters of space come before it.
    pub indent: Option<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct Lexer<'a> {
    pub text: &'a str,
    position: usize,
}

pub(crate) const SUPERSCRIPT_DIGITS: [char; 10] =
    ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// The digits of a number token that is written like `0x1F`.
pub(crate) fn hexadecimal(number: &str) -> Option<&str> {
    number.strip_prefix('0')?.strip_prefix(['x', 'X'])
}

fn is_space(c: char) -> bool {
    // Zero-width spaces, direction marks and byte-order marks come with pasted text.
    c.is_whitespace() || matches!(c, '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}')
}

fn starts_name(c: char) -> bool {
    // Raised letters count as alphabetic, but `xⁿ` is not a name.
    c == '_' || c.is_alphabetic() && !matches!(c, 'ʰ'..='ˤ' | 'ᴬ'..='ᵡ' | 'ᶛ'..='ᶿ' | '⁰'..='ⁿ')
}

fn continues_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || starts_name(c) || matches!(c, '₀'..='₉' | '\u{300}'..='\u{36F}')
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        // DOS editors end a file with Ctrl-Z.
        Self { text: text.strip_suffix('\u{1A}').unwrap_or(text), position: 0 }
    }

    pub fn peek(&self) -> Token {
        self.clone().next_token()
    }

    pub fn next_token(&mut self) -> Token {
        let previous_end = self.position;
        let indent = self.skip_space();
        let start = self.position;
        let Some(first) = self.rest().chars().next() else {
            // Errors about a missing ending then point just after the last token.
            self.position = previous_end;
            let span = Span { start: previous_end, end: previous_end };
            return Token { kind: Kind::End, span, indent: Some(0) };
        };
        self.position += first.len_utf8();
        let kind = self.finish_token(first);
        Token { kind, span: Span { start, end: self.position }, indent }
    }

    fn skip_space(&mut self) -> Option<usize> {
        let mut indent = (self.position == 0).then_some(0);
        while let Some(c) = self.rest().chars().next() {
            match c {
                '#' => self.skip_while(|c| !is_line_end(c)),
                _ if is_space(c) => {
                    indent = if is_line_end(c) { Some(0) } else { indent.map(|width| width + 1) };
                    self.position += c.len_utf8();
                }
                _ => break,
            }
        }
        indent
    }

    fn finish_token(&mut self, first: char) -> Kind {
        match first {
            '0' if self.eat_hexadecimal() => Kind::Number,
            '0'..='9' => self.number(true),
            '.' if self.rest().starts_with(|c: char| c.is_ascii_digit()) => self.number(false),
            '+' => Kind::Plus,
            '-' | '−' | '–' | '‐' | '‑' => Kind::Minus,
            '*' if self.eat("*") => Kind::Power,
            '*' | '·' | '⋅' | '×' | '∗' | '∙' => Kind::Times,
            '/' | '÷' | '∕' | '⁄' => Kind::Divide,
            '^' => Kind::Power,
            '(' => Kind::Open,
            ')' => Kind::Close,
            '[' | '{' => Kind::OpenList,
            ']' | '}' => Kind::CloseList,
            ',' => Kind::Comma,
            ';' => Kind::Semicolon,
            '=' => {
                self.eat("=");
                Kind::Equal
            }
            '!' if self.eat("=") => Kind::NotEqual,
            '<' if self.eat(">") => Kind::NotEqual,
            '≠' => Kind::NotEqual,
            ':' if self.eat("=") => Kind::Define,
            '≔' => Kind::Define,
            _ if starts_name(first) => self.name(),
            _ if first == '⁻' || SUPERSCRIPT_DIGITS.contains(&first) => {
                self.skip_while(|c| SUPERSCRIPT_DIGITS.contains(&c));
                Kind::Superscript
            }
            _ => Kind::Stray,
        }
    }

    /// After a `0`: a whole word such as `x1F`.
    fn eat_hexadecimal(&mut self) -> bool {
        let Some(digits) = self.rest().strip_prefix(['x', 'X']) else { return false };
        let count = digits.bytes().take_while(u8::is_ascii_hexdigit).count();
        let is_whole = count > 0 && !digits[count..].starts_with(|c| continues_name(c) || c == '[');
        self.position += if is_whole { 1 + count } else { 0 };
        is_whole
    }

    fn number(&mut self, may_have_point: bool) -> Kind {
        self.skip_digits();
        if may_have_point && self.eat(".") {
            self.skip_digits();
        }
        let mantissa_end = self.position;
        if self.eat("e") || self.eat("E") {
            let _ = self.eat("+") || self.eat("-") || self.eat("−");
            if !self.skip_digits() {
                self.position = mantissa_end;
            }
        }
        Kind::Number
    }

    /// A word, then any indices: `x[1]`, `a[2][3]`, `a[2,3]`, or fields: `pose.x`.
    fn name(&mut self) -> Kind {
        self.skip_while(continues_name);
        loop {
            if self.rest().strip_prefix('.').is_some_and(|field| field.starts_with(starts_name)) {
                self.eat(".");
                self.skip_while(continues_name);
                continue;
            }
            let end = self.position;
            let mut is_index = self.eat("[") && self.skip_digits();
            while is_index && self.eat(",") {
                is_index = self.skip_digits();
            }
            if !(is_index && self.eat("]")) {
                self.position = end;
                return Kind::Name;
            }
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.position += if found { prefix.len() } else { 0 };
        found
    }

    fn skip_digits(&mut self) -> bool {
        let count = self.rest().bytes().take_while(u8::is_ascii_digit).count();
        self.position += count;
        count > 0
    }

    fn skip_while(&mut self, keep: impl Fn(char) -> bool) {
        self.position += self.rest().find(|c| !keep(c)).unwrap_or(self.rest().len());
    }
}

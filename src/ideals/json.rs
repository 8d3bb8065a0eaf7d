//! Answers about ideals as JSON.

use std::sync::Arc;

use serde_json::{Value, json};
use slp_transform::Transform;

use super::answer::{Question, Target};
use super::certificate::Bounds;
use super::{Answer, Certificate, Order};
use crate::Polynomial;
use crate::json::{Entry, Fields, Header, circuit_text, saved, texts};
use crate::naming::listed;
use crate::origin::Origin;
use crate::solving::SolveError;

/// A circuit that is asked about is written as `poly` if it has at most so many terms, a chosen limit.
const MOST_TERMS: usize = 100_000;

saved!(Certificate);
saved!(Answer<Option<Certificate>>);
saved!(Answer<bool>);
saved!(Answer<Vec<Polynomial>>);

impl Fields for Certificate {
    fn header(&self) -> Header<'_> {
        Header::within(self.cofactors.input_names(), &self.characteristic)
    }

    fn fields(&self) -> Value {
        let cost = self.cofactors.cost();
        json!({
            "cofactors": circuit_text(&self.cofactors, &self.characteristic),
            "size": cost.size,
            "nonscalar_size": cost.nonscalar_size,
            "degree_bound": cost.degree_bound,
            "geometric_degree": self.geometric_degree(),
            "promised_degree": self.promised_degree(),
        })
    }
}

impl Certificate {
    fn read(root: &Entry) -> Result<Self, SolveError> {
        let Origin { variables, characteristic, .. } = root.origin()?;
        let tape = root.get("cofactors")?.tape(variables.len(), &characteristic)?;
        let bounds = root.maybe("geometric_degree", |delta| {
            let promised = root.get("promised_degree")?;
            let degree = promised.value.as_u64().ok_or_else(|| promised.fault("is not a count"))?;
            Ok(Bounds { geometric_degree: delta.count()?, degree, size_base: None })
        })?;
        Ok(Self { cofactors: listed(tape, &variables), characteristic, bounds })
    }
}

impl<T> Answer<T> {
    /// With the polynomial as the command's user wrote it.
    #[doc(hidden)]
    pub fn about(mut self, text: &str) -> Self {
        if let Question::Member(g) | Question::Radical(g) = &mut Arc::make_mut(&mut self.question).1
        {
            *g = Target::Text(Some(text.to_owned()));
        }
        self
    }

    /// Adds what was asked, the verdict, and whether that is proved.
    fn completed(&self, mut fields: Value, verdict: bool) -> Value {
        let (origin, question) = &*self.question;
        fields["proved"] = self.is_proved.into();
        match question {
            Question::Certify => fields["trivial"] = verdict.into(),
            Question::Member(g) | Question::Radical(g) => {
                fields["poly"] = g.text(origin).into();
                fields["radical"] = matches!(question, Question::Radical(_)).into();
                fields["member"] = verdict.into();
            }
            Question::ZeroDivisor(g) => {
                fields["poly"] = g.text(origin).into();
                fields["zero_divisor"] = verdict.into();
            }
            Question::Basis(Order::Lex) => fields["order"] = "lex".into(),
            Question::Basis(Order::Elimination(count)) => {
                fields["order"] = "elimination".into();
                fields["eliminated"] = (*count).into();
            }
            Question::Basis(_) => fields["order"] = "grevlex".into(),
        }
        fields
    }

    fn answering(root: &Entry, question: Question, value: T) -> Result<Self, SolveError> {
        let question = Arc::new((root.origin()?, question));
        Ok(Self { value, is_proved: root.get("proved")?.flag()?, question })
    }
}

impl Target {
    fn text(&self, origin: &Origin) -> Option<String> {
        match self {
            Self::Text(text) => text.clone(),
            Self::Circuit(tape) => {
                let sums = listed(tape.clone(), &origin.variables).monomials(MOST_TERMS).ok()?;
                Some(sums[0].to_string())
            }
        }
    }

    fn read(root: &Entry) -> Result<Self, SolveError> {
        root.maybe("poly", Entry::string).map(Self::Text)
    }
}

impl Fields for Answer<Option<Certificate>> {
    fn header(&self) -> Header<'_> {
        self.question.0.header()
    }

    fn fields(&self) -> Value {
        let fields = self.value.as_ref().map_or_else(|| json!({}), Certificate::fields);
        self.completed(fields, self.value.is_some())
    }
}

impl Answer<Option<Certificate>> {
    fn read(root: &Entry) -> Result<Self, SolveError> {
        let (question, verdict) = match root.optional("trivial") {
            Some(verdict) => (Question::Certify, verdict),
            None => {
                let radical = root.get("radical")?;
                radical.check(!radical.flag()?, "is true, so this reads as an `Answer<bool>`")?;
                (Question::Member(Target::read(root)?), root.get("member")?)
            }
        };
        Self::answering(
            root,
            question,
            verdict.flag()?.then(|| Certificate::read(root)).transpose()?,
        )
    }
}

impl Fields for Answer<bool> {
    fn header(&self) -> Header<'_> {
        self.question.0.header()
    }

    fn fields(&self) -> Value {
        self.completed(json!({}), self.value)
    }
}

impl Answer<bool> {
    fn read(root: &Entry) -> Result<Self, SolveError> {
        let g = Target::read(root)?;
        if let Some(verdict) = root.optional("zero_divisor") {
            return Self::answering(root, Question::ZeroDivisor(g), verdict.flag()?);
        }
        let radical = root.get("radical")?;
        radical.check(radical.flag()?, "is false, so this is an `Answer<Option<Certificate>>`")?;
        Self::answering(root, Question::Radical(g), root.get("member")?.flag()?)
    }
}

impl Fields for Answer<Vec<Polynomial>> {
    fn header(&self) -> Header<'_> {
        self.question.0.header()
    }

    fn fields(&self) -> Value {
        self.completed(json!({"basis": texts(&self.value)}), true)
    }
}

impl Answer<Vec<Polynomial>> {
    fn read(root: &Entry) -> Result<Self, SolveError> {
        let (origin, entry) = (root.origin()?, root.get("order")?);
        let order = match entry.text()? {
            "grevlex" => Order::Grevlex,
            "lex" => Order::Lex,
            "elimination" => Order::Elimination(root.get("eliminated")?.count()?),
            _ => return Err(entry.fault("is no monomial order")),
        };
        let member = |entry: &Entry| entry.polynomial(&origin.variables, &origin.characteristic);
        Self::answering(root, Question::Basis(order), root.get("basis")?.list(member)?)
    }
}

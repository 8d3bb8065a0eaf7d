//! Linear equations, in plain sight or as combinations of others, and linear changes of unknowns.

use std::collections::BTreeMap;

use slp_arith::{Echelon, Field};

use crate::form::Form;
use crate::program::{Node, Program};
use crate::system::{Rewritten, System};

/// The most cells of a matrix in which products are to cancel. Its elimination takes under a second.
const MOST_CELLS: usize = 1 << 21;

/// Forms as rows. The columns are the products from the last down, the unknowns, and the constant.
struct Columns {
    products: Vec<usize>,
    one: usize,
}

impl Columns {
    fn new<E: Clone>(one: usize, forms: &[&Form<E>]) -> Option<Self> {
        let nodes = forms.iter().flat_map(|form| form.nodes());
        let mut products = Vec::from_iter(nodes.filter(|&node| node > one));
        products.sort_unstable_by(|a, b| b.cmp(a));
        products.dedup();
        (forms.len() * products.len() <= MOST_CELLS).then_some(Self { products, one })
    }

    fn row<F: Field>(&self, field: &F, form: &Form<F::Elem>) -> Vec<F::Elem> {
        let mut row = vec![field.zero(); self.products.len() + self.one + 1];
        for (node, c) in &form.0 {
            let place = self.products.binary_search_by(|other| node.cmp(other));
            row[place.unwrap_or(self.products.len() + node)] = c.clone();
        }
        row
    }

    fn form<F: Field>(&self, field: &F, row: Vec<F::Elem>) -> Form<F::Elem> {
        let terms = self.products.iter().copied().chain(0..).zip(row);
        Form::sum(field, terms.filter(|term| !field.is_zero(&term.1)).collect())
    }
}

/// All solutions of a reduced echelon form, whose last column is the constant, unless it has none.
fn general_solution<F: Field>(
    field: &F,
    unknowns: usize,
    pivots: Vec<(usize, Vec<F::Elem>)>,
) -> Option<Program<'_, F>> {
    let mut rows = vec![None; unknowns + 1];
    pivots.into_iter().for_each(|(column, row)| rows[column] = Some(row));
    let free = Vec::from_iter((0..=unknowns).filter(|&column| rows[column].is_none()));
    let solution = |column: usize| match &rows[column] {
        Some(row) => {
            Form::sum(field, free.iter().map(|&j| field.neg(&row[j])).enumerate().collect())
        }
        None => Form::of_node(field, free.partition_point(|&other| other < column)),
    };
    let is_solvable = rows[unknowns].is_none();
    is_solvable
        .then(|| Program::linear(field, free.len() - 1, (0..unknowns).map(solution).collect()))
}

impl<'a, F: Field> System<'a, F> {
    /// The system without its linear equations, and without one unknown for each, unless those or
    /// an inequation cannot hold. Degrees stay as they are, in every dimension.
    pub fn without_linear(self) -> Option<Rewritten<'a, F>> {
        let mut rewritten = Rewritten::unchanged(self);
        loop {
            let (others, pivots) = rewritten.system.linear_equations();
            rewritten.system = rewritten.system.with_equations(others);
            let system = &rewritten.system;
            if pivots.is_empty() {
                return (!system.inequations().iter().any(Form::is_zero)).then_some(rewritten);
            }
            let next = system.through(general_solution(system.field(), system.unknowns(), pivots)?);
            rewritten = rewritten.then(next);
        }
    }

    /// The equations that have to stay, and the linear ones that replace the rest.
    #[expect(clippy::type_complexity)]
    fn linear_equations(&self) -> (Vec<Form<F::Elem>>, Vec<(usize, Vec<F::Elem>)>) {
        let (field, one) = (self.field(), self.program.one());
        let mut counts = vec![0; one + 1 + self.program.nodes.len()];
        self.equations().iter().flat_map(Form::nodes).for_each(|node| counts[node] += 1);
        // A product can cancel only if another equation has it too.
        let may_cancel = |form: &&Form<_>| form.nodes().all(|node| node <= one || counts[node] > 1);
        let columns =
            Columns::new(one, &Vec::from_iter(self.equations().iter().filter(may_cancel)));
        let columns = columns.unwrap_or(Columns { products: Vec::new(), one });
        let start = columns.products.len();
        let (mut echelon, mut others) = (Echelon::new(field, []), Vec::new());
        for form in self.equations() {
            let takes_part = self.program.is_linear(form) || start > 0 && may_cancel(&form);
            if !takes_part
                || echelon.insert(columns.row(field, form))
                    && echelon.columns().last() < Some(start)
            {
                others.push(form.clone());
            }
        }
        if echelon.columns().all(|column| column < start) {
            return (others, Vec::new());
        }
        let linear = echelon.into_pivots().into_iter().filter(|pivot| pivot.0 >= start);
        (others, linear.map(|(column, mut row)| (column - start, row.split_off(start))).collect())
    }

    /// Where all products are made from few linear forms: the system with those as its unknowns,
    /// and with each product in as few equations as can be. That may bring definitions to light.
    pub fn untangled(&self) -> Option<Rewritten<'a, F>> {
        let (program, field, unknowns) = (&self.program, self.field(), self.unknowns());
        let uses = program.last_uses(self.equations());
        let mut factors = BTreeMap::new();
        for (node, _) in program.nodes.iter().zip(&uses[unknowns + 1..]).filter(|node| *node.1 > 0)
        {
            let Node::Product(a, b) = *node else { continue };
            for factor in [a, b] {
                match program.node(factor) {
                    None => factors.insert(factor, Form::of_node(field, factor)),
                    Some(Node::Sum(form)) if program.is_linear(form) => {
                        factors.insert(factor, form.clone())
                    }
                    Some(_) => None,
                };
            }
        }
        if factors.len() > unknowns {
            return None;
        }
        // Each form equals a new unknown. The old ones come first, and so are eliminated.
        let width = unknowns + factors.len();
        let row = |(form, new): (&Form<F::Elem>, usize)| {
            let mut row = vec![field.zero(); width + 1];
            for (node, c) in &form.0 {
                row[if *node == unknowns { width } else { *node }] = c.clone();
            }
            row[new] = field.small(-1);
            row
        };
        let pivots = Echelon::new(field, factors.values().zip(unknowns..).map(row)).into_pivots();
        let mut back = general_solution(field, width, pivots)?;
        back.outputs.truncate(unknowns);
        let Rewritten { system, back } = self.through(back);
        let columns = Columns::new(unknowns, &Vec::from_iter(system.equations()))?;
        let echelon = Echelon::new(field, system.equations().iter().map(|f| columns.row(field, f)));
        let equations = echelon.into_pivots().into_iter().map(|(_, row)| columns.form(field, row));
        Some(Rewritten { system: system.with_equations(equations.collect()), back })
    }
}

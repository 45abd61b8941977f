//! Constants, params and variables: what the generated types show.

use ncsp_core::__private::interval;
use ncsp_core::Interval;

use super::array::check_rank;
use super::context::Context;
use super::domain;
use super::operand::{dependence, describe, extent, finite_node};
use super::value::{Extended, Value};
use crate::ast::{self, Attributes, Expr, Name, Shaped, Variables};
use crate::dag::loops::NON_NEGATIVE;
use crate::dag::{Dependence, Real};
use crate::identifier::Identifiers;
use crate::ir::{self, Domain, Node, Scalar};
use crate::limits;

const REAL_LINE: [Extended; 2] = [Extended::MinusInfinity, Extended::PlusInfinity];

pub struct Members {
    identifiers: Identifiers,
    pub integers: Vec<ir::IntegerConst>,
    pub params: Vec<ir::Param>,
    pub variables: Vec<ir::Variable>,
    pub domains: Vec<Domain>,
    scalar_params: usize,
}

impl Members {
    pub fn new(identifiers: Identifiers) -> Self {
        Self {
            identifiers,
            integers: Vec::new(),
            params: Vec::new(),
            variables: Vec::new(),
            domains: Vec::new(),
            scalar_params: 0,
        }
    }

    fn declaration(
        &mut self,
        attributes: &Attributes,
        name: &Name,
        dims: &[usize],
    ) -> ir::Declaration {
        ir::Declaration {
            attributes: attributes.passed_on.clone(),
            ident: self.identifiers.of(name),
            dims: dims.to_vec(),
        }
    }

    pub fn constant(
        &mut self,
        cx: &mut Context,
        attributes: &Attributes,
        name: &Name,
        (value, definition): (Value, &Expr),
    ) -> Option<Value> {
        let dependence = dependence(cx, &value);
        if dependence >= Dependence::Param {
            let (text, source) = (&name.text, describe(dependence));
            let help = "`let` names any expression";
            let message = format!("the constant `{text}` depends on {source}\nhelp: {help}");
            return cx.report.misuse(definition, message);
        }
        if let Value::Number(Extended::Real(Real::Exact(exact))) = value
            && let Some(Ok(value)) = exact.integer().map(i64::try_from)
        {
            let declaration = self.declaration(attributes, name, &[]);
            self.integers.push(ir::IntegerConst { declaration, value });
        }
        Some(value)
    }

    pub fn param(
        &mut self,
        cx: &mut Context,
        attributes: &Attributes,
        param: &ast::Param,
        dims: &[usize],
    ) -> Option<Value> {
        check_size(
            cx,
            &param.shaped,
            dims,
            "params",
            self.scalar_params,
            limits::PARAMS,
        )?;
        let declaration = self.declaration(attributes, &param.shaped.name, dims);
        self.params.push(ir::Param {
            declaration,
            scalar: param.scalar,
            is_slice: param.is_slice,
        });
        let mut next = |cx: &mut Context, scalar| {
            let node = Node::Param(self.scalar_params as u32);
            self.scalar_params += 1;
            let range = if scalar == Scalar::Count {
                NON_NEGATIVE
            } else {
                Interval::ENTIRE
            };
            let leaf = cx.dag.leaf(node, range, Dependence::Param);
            if scalar == Scalar::Interval {
                cx.data.intervals.insert(cx.dag.node(leaf));
            }
            leaf
        };
        if !param.is_slice {
            return Some(Value::shaped(dims, Dependence::Param, &mut || {
                next(cx, param.scalar)
            }));
        }
        if dims.contains(&0) {
            cx.report
                .misnamed(&param.shaped.name, "a row of a slice cannot be empty")?;
        }
        let length = next(cx, Scalar::Count);
        Some(Value::Slice(cx.data.declare(
            dims,
            param.scalar == Scalar::Interval,
            length,
        )))
    }

    /// One of the names of `variables`. Without `bounds`, its domain is the real line.
    pub fn variable(
        &mut self,
        cx: &mut Context,
        attributes: &Attributes,
        variables: &Variables,
        (shaped, dims): (&Shaped, &[usize]),
        bounds: Option<&[Value; 2]>,
    ) -> Option<Value> {
        let (name, first) = (&shaped.name, self.domains.len());
        check_size(cx, shaped, dims, "variables", first, limits::VARIABLES)?;
        let declaration = self.declaration(attributes, name, dims);
        self.variables.push(ir::Variable {
            declaration,
            label: name.text.clone(),
            is_integer: variables.is_integer,
            is_aux: variables.is_aux,
        });
        let checked = variables
            .domain
            .as_deref()
            .zip(bounds)
            .and_then(|(written, values)| {
                domain::element_bounds(cx, written, values, variables.is_integer, name, dims)
            });
        let mut leaves = Vec::new();
        for [lower, upper] in checked.unwrap_or_else(|| vec![REAL_LINE; dims.iter().product()]) {
            self.domains.push(Domain {
                lower: finite_node(cx, lower),
                upper: finite_node(cx, upper),
                tolerance: variables.tolerance,
            });
            let range = interval(extent(cx, lower).0, extent(cx, upper).1);
            leaves.push((range, variables.is_integer || lower == upper));
        }
        let mut next = 0;
        Some(Value::shaped(dims, Dependence::Variable, &mut || {
            let (index, (range, is_discrete)) = ((first + next) as u32, leaves[next]);
            next += 1;
            cx.dag.variable(index, range, is_discrete)
        }))
    }
}

/// Checks a declaration that joins `used` scalars of its `kind`.
fn check_size(
    cx: &mut Context,
    shaped: &Shaped,
    dims: &[usize],
    kind: &str,
    used: usize,
    limit: usize,
) -> Option<()> {
    if let Some(last) = shaped.dims.last() {
        check_rank(cx, dims.len(), last)?;
    }
    // An empty dimension counts as 1, since the rows around it are still built.
    let count = dims
        .iter()
        .fold(1usize, |count, &size| count.saturating_mul(size.max(1)));
    let Name { text, at } = &shaped.name;
    if count > limit - used {
        let message = format!("`{text}` takes the model past the limit of {limit} scalar {kind}");
        return cx.halt(*at, message);
    }
    cx.spend(count, *at)
}

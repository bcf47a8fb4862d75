//! From [`Code`] to tokens.

use std::collections::HashSet;

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::code::{Code, Jump, Label, MethodId, diverges, only, unmarked};
use super::methods::{Method, Returns};
use super::print;

/// Writes the body of one method.
pub struct Renderer<'a> {
    methods: &'a [Method],
    fallible: bool,
    returns: Returns,
    /// The blocks and loops around the statement, outermost first, each with its name and whether it is a loop.
    open: Vec<(Label, Lifetime, bool)>,
    /// The loops whose labels have been needed.
    named: HashSet<Label>,
}

impl<'a> Renderer<'a> {
    pub fn new(methods: &'a [Method], fallible: bool, returns: Returns) -> Self {
        Self { methods, fallible, returns, open: Vec::new(), named: HashSet::new() }
    }

    /// A block whose value is the method's.
    pub fn tail(&mut self, codes: &[Code]) -> TokenStream {
        let end = codes.iter().rposition(|code| !code.is_trivia());
        let (before, last, after) =
            end.map_or((codes, None, &[][..]), |end| (&codes[..end], Some(&codes[end]), &codes[end + 1..]));
        let value = match last {
            Some(Code::Stop(error)) => quote!(Err(#error)),
            Some(Code::GoTo(target)) => self.success(Some(target)),
            Some(&Code::Call(id)) if self.fallible && self.has_same_result(id) => self.methods[id].call(),
            Some(code @ (Code::If { .. } | Code::Match { .. })) if code.diverges() => self.choice(code, Self::tail),
            _ if diverges(codes) => return self.block(codes),
            _ => return [self.block(codes), self.success(None)].into_iter().collect(),
        };
        [self.block(before), self.block(after), value].into_iter().collect()
    }

    fn has_same_result(&self, id: MethodId) -> bool {
        self.methods[id].fallible == self.fallible && self.returns == Returns::Nothing
    }

    fn success(&self, target: Option<&TokenStream>) -> TokenStream {
        let value = match self.returns {
            Returns::Nothing => None,
            Returns::OptionalParagraph => Some(target.map_or(quote!(None), |target| quote!(Some(#target)))),
            Returns::Paragraph => target.cloned(),
        };
        match (self.fallible, value) {
            (true, Some(value)) => quote!(Ok(#value)),
            (true, None) => quote!(Ok(())),
            (false, value) => value.unwrap_or_default(),
        }
    }

    fn block(&mut self, mut codes: &[Code]) -> TokenStream {
        let mut tokens = TokenStream::new();
        while let Some(code) = codes.split_off_first() {
            let (marks, next) = codes.split_at(codes.iter().take_while(|it| matches!(it, Code::Mark(_))).count());
            tokens.extend(match (code, next) {
                (&Code::Call(id), [Code::Jump(Jump::Return), rest @ ..]) if self.has_same_result(id) => {
                    codes = rest;
                    let (marks, call) = (self.block(marks), self.methods[id].call());
                    quote!(#marks return #call;)
                }
                _ => self.statement(code),
            });
        }
        tokens
    }

    fn checked_call(&self, id: MethodId) -> TokenStream {
        let (call, check) = (self.methods[id].call(), self.methods[id].fallible.then(|| quote!(?)));
        quote!(#call #check)
    }

    fn statement(&mut self, code: &Code) -> TokenStream {
        match code {
            Code::Comments(comments) => print::comments(comments),
            Code::Origin(index) => print::origin(*index),
            Code::Mark(mark) => print::alone(mark.attribute()),
            Code::Line(tokens) => tokens.clone(),
            Code::Call(id) => {
                let call = self.checked_call(*id);
                quote!(#call;)
            }
            Code::SortProcedure(body) => {
                let body = Renderer::new(self.methods, true, Returns::Nothing).tail(body);
                quote!(run.sort_procedure(|run| { #body })?;)
            }
            Code::Dispatch(id, _) if self.methods[*id].returns == Returns::Paragraph => {
                let call = self.checked_call(*id);
                quote!(next = #call;)
            }
            Code::Dispatch(id, onward) => {
                let (call, onward) = (self.checked_call(*id), self.block(onward));
                let otherwise = (!onward.is_empty()).then(|| quote!(else { #onward }));
                quote!(if let Some(target) = #call { next = target; } #otherwise)
            }
            Code::If { .. } | Code::Match { .. } => self.choice(code, Self::block),
            Code::Block(label, body) => {
                let (name, body) = self.within(label, false, body);
                quote!(#name: { #body })
            }
            Code::Loop { label, head, body } => {
                let (name, body) = self.within(label, true, body);
                let name = self.named.remove(label).then(|| quote!(#name:));
                let head = head.clone().unwrap_or(quote!(loop));
                quote!(#name #head { #body })
            }
            Code::Jump(Jump::Break(label)) => {
                let name = self.reference(label);
                quote!(break #name;)
            }
            Code::Jump(Jump::Continue(label)) => {
                let name = self.reference(label);
                quote!(continue #name;)
            }
            Code::Jump(Jump::Return) | Code::GoTo(_) => {
                let value = self.success(if let Code::GoTo(target) = code { Some(target) } else { None });
                quote!(return #value;)
            }
            Code::Stop(error) => quote!(return Err(#error);),
        }
    }

    fn choice(&mut self, code: &Code, branch: fn(&mut Self, &[Code]) -> TokenStream) -> TokenStream {
        match code {
            Code::If { arms, otherwise } => {
                let arms: Vec<TokenStream> = arms
                    .iter()
                    .map(|(test, body)| (&test.yes, branch(self, body)))
                    .map(|(test, body)| quote!(if #test { #body }))
                    .collect();
                let last = unmarked(otherwise)
                    .any(|code| !matches!(code, Code::Origin(_)))
                    .then(|| branch(self, otherwise))
                    .map(|body| quote!(else { #body }));
                quote!(#(#arms)else* #last)
            }
            Code::Match { subject, arms } => {
                let arms = arms.iter().map(|(pattern, body)| {
                    // An arm that may come out on one line has its marks before it.
                    let Some(code) = only(body).filter(|code| self.is_one_line(code)) else {
                        let tokens = branch(self, body);
                        return quote!(#pattern => { #tokens });
                    };
                    let marks = body
                        .iter()
                        .filter_map(|it| if let Code::Mark(mark) = it { Some(mark.attribute()) } else { None });
                    let tokens = branch(self, std::slice::from_ref(code));
                    match syn::parse2(tokens.clone()) {
                        Ok(syn::Stmt::Expr(only, _)) if is_unit(&only) => quote!(#(#marks)* #pattern => #only,),
                        _ => quote!(#(#marks)* #pattern => { #tokens }),
                    }
                });
                let arms: Vec<TokenStream> = arms.collect();
                quote!(match #subject { #(#arms)* })
            }
            _ => TokenStream::new(),
        }
    }

    fn is_one_line(&self, code: &Code) -> bool {
        match code {
            Code::Line(_) | Code::Call(_) | Code::Jump(_) | Code::Stop(_) | Code::GoTo(_) => true,
            Code::Dispatch(id, _) => self.methods[*id].returns == Returns::Paragraph,
            _ => false,
        }
    }

    fn within(&mut self, label: &Label, is_loop: bool, body: &[Code]) -> (Lifetime, TokenStream) {
        let mut name = format!("'{}", label.name);
        while self.open.iter().any(|open| open.1.to_string() == name) {
            name += "_inner";
        }
        let name = Lifetime::new(&name, Span::call_site());
        self.open.push((label.clone(), name.clone(), is_loop));
        let body = self.block(body);
        self.open.pop();
        (name, body)
    }

    /// How a jump names its block or loop: not at all, if that is the innermost and a loop.
    fn reference(&mut self, label: &Label) -> Option<Lifetime> {
        if self.open.last().is_some_and(|innermost| innermost.0 == *label && innermost.2) {
            return None;
        }
        self.named.insert(label.clone());
        self.open.iter().rfind(|open| open.0 == *label).map(|open| open.1.clone())
    }
}

/// Whether a statement has no value that its semicolon drops.
fn is_unit(statement: &syn::Expr) -> bool {
    match statement {
        syn::Expr::MethodCall(call) => {
            ["set", "display", "initialize"].iter().any(|verb| call.method.to_string().starts_with(verb))
                || is_own(call)
        }
        syn::Expr::Try(checked) => matches!(&*checked.expr, syn::Expr::MethodCall(call) if is_own(call)),
        syn::Expr::Binary(_)
        | syn::Expr::Assign(_)
        | syn::Expr::Return(_)
        | syn::Expr::Break(_)
        | syn::Expr::Continue(_) => true,
        _ => false,
    }
}

fn is_own(call: &syn::ExprMethodCall) -> bool {
    matches!(&*call.receiver, syn::Expr::Path(path) if path.path.is_ident("self"))
}

pub fn translate(
    _: &crate::model::Model,
    _: &crate::analysis::Analysis,
    _: &crate::source::SourceMap,
    _: crate::translation::Purpose,
) -> crate::translation::Translation {
    unimplemented!()
}

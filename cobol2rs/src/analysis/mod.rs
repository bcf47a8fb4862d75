pub struct Analysis;
impl Analysis {
    pub fn of(_: &crate::model::Model) -> Self {
        Self
    }
}

package transition

// Pointer returns the resource's JSON Pointer in the document as it was written, before any upgrade.
func (r *Resource) Pointer() string { return r.SourcePointer() }

// Pointer returns the JSON Pointer of the declaration in the document as it was written, before any upgrade.
func (t *Transition) Pointer() string { return t.SourcePointer() }

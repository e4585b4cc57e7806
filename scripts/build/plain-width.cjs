// Stands in for string-width, whose Unicode tables take longer to load than the rest of `--help`.
// It measures only our own help and progress text, where each character is one column wide.
module.exports = (text) => text.length;

export const quiet = (text) => text.toLowerCase();

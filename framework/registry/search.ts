// Ranks steps by a query. The workbench's page uses it too, so it imports nothing.

/** Words that a query may hold and a step need not. */
const FILLERS = ['a', 'an', 'the', 'of', 'to', 'my', 'do', 'i', 'how', 'is', 'are'];

/** The items whose texts hold every word. The earlier the text that holds them, the better, and the whole phrase is best. */
export function bestMatches<T>(items: readonly T[], textsOf: (item: T) => readonly string[], query: string): T[] {
  const phrase = query.toLowerCase().trim().replace(/\s+/g, ' ');
  const typed = phrase.split(' ');
  const words = typed.every((word) => FILLERS.includes(word)) ? typed : typed.filter((word) => !FILLERS.includes(word));
  return items
    .flatMap((item) => {
      const texts = textsOf(item);
      const places = words.map((word) => texts.findIndex((text) => text.includes(word)));
      const rank = texts[0].split(' | ').includes(phrase) ? -2 : texts[0].includes(phrase) ? -1 : Math.max(...places);
      return places.includes(-1) ? [] : { item, rank };
    })
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);
}

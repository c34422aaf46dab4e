/** Texts that make a careless reader go back over what it has read. */
export const AWKWARD = [
  ...["(", " ", "`", "<a ", "<pre>", "&", "'", "> ", "a%", "a b ", "x = 1; ", "_", "‘a", "gfortran -a "],
  ...["\n", "x = 1 + &\n", "block\n", "if (a) then\n", "end\n", "```\n", "input:\n1\n", "call s(a)\nAnd so on here.\n"],
  ...[
    "program p\nend\n",
    "subroutine s\n",
    "type(t) :: x\nx%a = 1\n",
    "module m\nuse k\nend module\n",
    "real :: a, &\n",
  ],
  ...[
    `call s${"(".repeat(300)}\n`,
    `real ${"a ".repeat(190)}\n`,
    `x = ${"a%".repeat(150)}b\n`,
    `program p ${"x ".repeat(1900)}end program\n`,
    "Error: no such thing here\n",
  ],
];

export const awkwardPost = (unit: string, bytes: number) =>
  `real :: x\n${unit.repeat(bytes / Buffer.byteLength(unit))}`;

const names = Array.from({ length: 245 }, (_, index) => `v${index}`);

/** As long as code may be for the rules to look at it, with a fault for them in every other line. */
export const LONGEST_EXPLAINED = `${names.map((name) => `real :: ${name}\n`).join("")}${names.map((name) => `${name} = v0 + 1/2\n`).join("")}end\n`;

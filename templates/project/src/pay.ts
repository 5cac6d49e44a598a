export interface Staff {
  id: string;
  hours: number;
  rate: number;
}

/** Hours above 160 are paid at one and a half. */
export function pay(staff: Staff[]): { id: string; salary: number }[] {
  return staff.map(({ id, hours, rate }) => {
    const overtime = Math.max(0, hours - 160);
    return { id, salary: (hours + overtime / 2) * rate };
  });
}

/** Remembers what was built for the keys used most recently. */
export function createCache<Value>(size: number): (key: string, build: () => Value) => Value {
  const values = new Map<string, Value>();
  return (key, build) => {
    const value = values.get(key) ?? build();
    values.delete(key);
    values.set(key, value);
    if (values.size > size) values.delete([...values.keys()][0]);
    return value;
  };
}

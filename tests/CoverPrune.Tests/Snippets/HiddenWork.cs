  // Work that a thrown expression reaches without naming it: through getters, initializers, overrides and sequences.
  using System.Diagnostics.CodeAnalysis;

  public class Getters(IClock clock, ICounter counter, Lazy<int> lazy)
  {
      private static int Next => World.Work();
      private static int Twice => 2 * Next;
      private static string Title { get; } = "Shop";
      private static string Heading => Title.ToUpperInvariant();

      public void Throw(int kind, Base item)
      {
          if (kind == 1)
!             throw new IOException($"Number {Next}");
          if (kind == 2)
!             throw new IOException("Number " + Twice);
          if (kind == 3)
!             throw new IOException($"Number {counter.Current}");
          if (kind == 4)
!             throw new IOException($"Number {item.Size}");
          if (kind == 5)
!             throw new IOException($"Number {lazy.Value}");
*         if (kind == 6)
-             throw new IOException($"{Heading} at {clock.Now.AddDays(1).ToShortDateString()}");
*         if (kind == 7)
-             throw new IOException(nameof(Next) + Title);
      }
  }

  public interface IClock { DateTime Now { get; } }
  public interface ICounter { int Current { get; } }
  public class Clock : IClock { public DateTime Now => DateTime.UtcNow; }
  public class Counter : ICounter { int ICounter.Current => World.Work(); }
  public class Base { public virtual int Size => 0; }
  public class Heir : Base { public override int Size => World.Work(); }

  public class Formatting
  {
      public void Throw(int kind, Noisy noisy, Quiet quiet, Wrapping wrapping, Noisy[] many)
      {
          if (kind == 1)
!             throw new IOException($"Got {noisy}");
          if (kind == 2)
!             throw new IOException(string.Format("Got {0}", noisy));
          if (kind == 3)
!             throw new IOException(noisy.ToString());
          if (kind == 4)
!             throw new IOException($"Got {wrapping}");
          if (kind == 5)
!             throw new IOException(string.Join(", ", many.AsEnumerable()));
          if (kind == 6)
!             throw new IOException($"Sum {noisy + 1}");
          if (kind == 7)
!             throw new IOException((string)noisy);
*         if (kind == 8)
-             throw new IOException($"Got {quiet} and {quiet.Name[1..]}");
      }
  }

  public class Noisy
  {
      public override string ToString() => $"{World.Work()}";
      public static int operator +(Noisy left, int right) => World.Work();
      public static explicit operator string(Noisy value) => $"{World.Work()}";
  }

  public record Quiet(string Name);
  public record Wrapping(int Id) { public int Serial => World.Work(); }

  public class Making
  {
      public void Throw(int kind, Basket basket)
      {
          if (kind == 1)
!             throw new NumberedException();
          if (kind == 2)
!             throw new HeirException();
          if (kind == 3)
!             throw new CarryingException(basket) { Level = 2 };
          if (kind == 4)
!             throw new CarryingException(basket) { Basket = { IsOpen = false } };
          if (kind == 5)
!             throw new CarryingException(new Stamp());
          if (kind == 6)
!             throw new AddingException(basket.Items);
          if (kind == 7)
!             throw new CarryingException(new FileStream("log", FileMode.Create));
*         if (kind == 8)
-             throw new CarryingException(new Quiet("name")) { Code = 2, Data = { ["id"] = 1 } };
*         if (kind == 9)
-             throw new CarryingException(new KeyValuePair<string, int>("name", 1));
          if (kind == 10)
          {
              var error = new CarryingException(basket);
              error.Basket.IsOpen = false;
!             throw error;
          }
          if (kind == 11)
          {
              var error = new CarryingException(basket);
              error.Level = 2;
!             throw error;
          }
      }
  }

  public class Basket { public bool IsOpen { get; set; } public List<string> Items { get; } = []; }
  public class Stamp { private readonly int serial = World.Work(); }
  public class NumberedException : Exception { public int Number { get; } = World.Work(); }
  public class HeirException : NumberedException;

  public class CarryingException(object value) : Exception
  {
      public Basket Basket { get; } = value as Basket;
      public int Code { get; set; }
      public int Level { set => World.Count = value; }
  }

  public class AddingException : Exception
  {
      private readonly List<string> notes;
      public AddingException(List<string> notes) { this.notes = notes; this.notes.Add("failed"); }
  }

  public class Sequences(IEnumerable<int> unknown)
  {
      private IEnumerable<int> Handed => unknown;

      private static IEnumerable<int> Drain() { yield return World.Work(); }
      private static IEnumerable<int> Two() { yield return 2; }

      public void Throw(int kind, IEnumerable<int> given, List<int> list, Draining draining)
      {
          var (drained, doubled) = (Drain(), list);
          var positive = list.Where(value => value > 0);
          if (kind == 1)
!             throw new IOException($"{drained.Count()} left");
          if (kind == 2)
!             throw new IOException(string.Join(", ", given));
          if (kind == 3)
!             throw new IOException($"{Handed.Sum()} left");
          if (kind == 4)
!             throw new IOException($"{((int[])[.. given]).Length} left");
          if (kind == 5)
!             throw new IOException($"{draining.Count()} left");
          if (kind == 6)
!             throw new IOException($"{(kind > 0 ? list : given).Count()} left");
*         if (kind == 7)
-             throw new IOException(string.Join(", ", positive.Concat(Two())));
*         if (kind == 8)
-             throw new IOException(string.Join(", ", doubled));
      }
  }

  public class Draining : IEnumerable<int>
  {
      public IEnumerator<int> GetEnumerator() { yield return World.Work(); }
      System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
  }

  public class Overrides
  {
      public void Call(int kind, IStopper stopper, IRefuser refuser, IUnknown unknown)
      {
          if (kind == 1)
!             stopper.Stop();
          if (kind == 2)
!             unknown.Stop();
          if (kind == 3)
!             Sometimes(kind);
          if (kind == 4)
!             WithinAScope(null);
*         if (kind == 5)
-             refuser.Refuse();
          World.Work();
      }

*     [DoesNotReturn] private static void Sometimes(int kind) { if (kind > 0) throw new IOException(); }
      [DoesNotReturn] private static void WithinAScope(IDisposable scope) { using (scope) throw new IOException(); }
  }

  public interface IStopper { [DoesNotReturn] void Stop(); }
  public interface IRefuser { [DoesNotReturn] void Refuse(); }
  public interface IUnknown { [DoesNotReturn] void Stop(); }
  public class Exiting : IStopper { public void Stop() => Environment.Exit(1); }

  public class Throwing : IStopper, IRefuser
  {
-     public void Stop() => throw new IOException();
-     public void Refuse() => throw new IOException();
  }

  public class Matching
  {
      public void Throw(int kind, dynamic bag, Counting counting, int[] sizes, (int, int) pair)
      {
          if (kind == 1)
!             throw new IOException((string)bag.Name);
          if (kind == 2)
!             throw new IOException($"{counting is (1, _)}");
          if (kind == 3)
!             throw new IOException($"{counting is [1]}");
          if (kind == 4)
!             throw new IOException($"{counting[^1]}");
          if (kind == 5)
!             throw new CarryingException(new Counting { 1 });
          if (kind == 6)
!             throw new IOException(string.Join(", ", sizes.Select(counting.Add)));
*         if (kind == 7)
-             throw new IOException($"{pair is (1, _)} {sizes is [1, ..]} {int.Abs(kind)}");
      }
  }

  public class Counting : System.Collections.IEnumerable
  {
      public int Length => World.Work();
      public int this[int index] => index;
      public int Add(int value) => World.Work();
      public void Deconstruct(out int first, out int second) => first = second = World.Work();
      public static implicit operator Counting(int count) { World.Work(); return null; }
      public static Counting operator +(Counting left, int right) { World.Work(); return left; }
      public System.Collections.IEnumerator GetEnumerator() { yield return World.Work(); }
  }

  public class Helpers(IEnumerable<int> unknown)
  {
      private static readonly System.Resources.ResourceManager Texts = null;
      private static System.Resources.ResourceManager manager;
      private readonly IEnumerable<int> stored = unknown;

      private static System.Resources.ResourceManager Manager => manager ??= Texts;

      public void Throw(int kind, List<int> list, Counting counting, IEnumerable<int>[] nested, char[] buffer)
      {
          var counted = list.Select(_ => World.Work());
          if (kind == 1)
!             throw new IOException(Through(counting));
          if (kind == 2)
!             throw new IOException(Added(counting));
          if (kind == 3)
!             throw new IOException(Swapped(null));
          if (kind == 4)
!             throw new IOException($"{(list ?? stored).Count()} left");
          if (kind == 5)
!             throw new IOException($"{nested[0].Count()} left");
          if (kind == 6)
!             throw new IOException($"{nested.Sum(inner => inner.Count())} left");
          if (kind == 7)
!             throw new IOException($"{counted.Sum()} left");
          if (kind == 8)
!             throw new IOException(Path.GetTempFileName());
          if (kind == 9)
!             throw new IOException($"{MemoryExtensions.ToUpperInvariant("a", buffer)}");
          if (kind == 10)
!             throw new IOException($"{Native()}");
          if (kind == 11)
!             throw new NotingException(null);
          if (kind == 12)
!             throw new IOException(Sizes(nested));
          if (kind == 13)
!             throw new CarryingException(Converted);
*         if (kind == 14)
-             throw new IOException(Listed(list) + Manager.GetString("Refused"));
*         if (kind == 15)
-             throw new NotedException(new Uri("urn:shop"));
      }

      private static string Listed(List<int> values)
      {
          var text = new System.Text.StringBuilder();
          foreach (var value in values)
              text.Append(value).Append(' ');
          return text.ToString();
      }

      private static Counting Converted => 1;

      private static string Sizes(IEnumerable<int>[] all) => $"{all.Sum(inner => inner.Count())}";

      private static string Through(Counting values)
      {
          foreach (var value in values)
              return "some";
          return "none";
      }

      private static string Added(Counting start)
      {
          var sum = start;
          sum += 1;
          return "added";
      }

      private static string Swapped(System.Text.StringBuilder shared)
      {
          var text = new System.Text.StringBuilder();
          text = shared;
          text.Append("failed");
          return "swapped";
      }

      [System.Runtime.InteropServices.DllImport("shop")] private static extern int Native();
  }

  public class NotedException : Exception
  {
      private readonly List<string> notes = [];
-     public NotedException(Uri place) { notes.Add(place.Scheme); }
  }

  public class NotingException : Exception
  {
      private readonly Dictionary<string, int> counts = [];
      public NotingException(Dictionary<string, int> shared) { counts = shared; counts["failed"] = 1; }
  }
